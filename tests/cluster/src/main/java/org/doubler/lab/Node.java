package org.doubler.lab;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.hadoop.fs.StorageType;

/** A DataNode, behind its tap. */
public final class Node extends Daemon {
  private final Network network;
  private final int port;
  private final Map<Path, StorageType> disks = new LinkedHashMap<>();
  private boolean named;
  private Tap tap;

  Node(Host host, Path workspace, Ports ports, Network network) {
    super("rack" + host.rack() + "-node" + host.number(), host, workspace, ports);
    this.network = network;
    this.port = ports.transfer();
    disks.put(dataFolder(), StorageType.DISK);
  }

  public int rack() {
    return host().rack();
  }

  /** The node's place in its rack, from 1. */
  public int number() {
    return host().number();
  }

  public Path dataFolder() {
    return home().resolve("data");
  }

  /** Gives the node these disks, as folders of {@link #dataFolder}, from its next start. */
  public void useDisks(StorageType... types) {
    disks.clear();
    StringJoiner locations = new StringJoiner(",");
    for (StorageType type : types) {
      Path disk = dataFolder().resolve("disk" + disks.size());
      disks.put(disk, type);
      locations.add("[" + type + "]" + disk.toUri());
    }
    set("dfs.datanode.data.dir", locations);
  }

  /** The folder of each disk, and its type. */
  public Map<Path, StorageType> disks() {
    return Collections.unmodifiableMap(disks);
  }

  void useHostName() {
    named = true;
    set("dfs.datanode.hostname", host().name());
  }

  /** The metrics of this node's DoubleR agent. */
  public Counters agentCounters() throws IOException {
    return Counters.read(Collections.singleton(this), Node::agentBean);
  }

  /** The metrics that Hadoop keeps for this node, such as {@code EcReconstructionTasks}. */
  public Counters hadoopCounters() throws IOException {
    return Counters.read(Collections.singleton(this), Node::activityBean);
  }

  // In one JVM, the service is named after whichever daemon started first.
  String agentBean() {
    return "Hadoop:service=*,name=DoubleRAgent-" + host().hiddenAddress() + "-" + port + "*";
  }

  String activityBean() {
    String name = named ? host().name() : host().address();
    return "Hadoop:service=*,name=DataNodeActivity-" + name + "-" + port + "*";
  }

  @Override
  void start(Launcher launcher, Map<String, String> labSettings) throws IOException {
    tap = new Tap(network, host(), named ? host().namedAddress() : host().address(), port);
    super.start(launcher, labSettings);
  }

  /** Cuts the node off at once, however long it then takes to stop. */
  void unplug() throws IOException {
    if (tap != null) {
      tap.close();
      tap = null;
    }
  }

  @Override
  void kill() throws IOException {
    unplug();
    super.kill();
  }
}

package org.doubler.lab;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** The choices for a new lab. By default, everything has DoubleR and runs in this JVM. */
public final class LabBuilder {
  private final List<Host> hosts = new ArrayList<>();
  private final Map<String, String> settings = new LinkedHashMap<>();
  private final List<String> dataNodeJvmOptions = new ArrayList<>();
  private Install nameNodeInstall = Install.FULL;
  private Function<Node, Install> nodeInstall = node -> Install.FULL;
  private Consumer<Node> nodeSetUp = node -> {};
  private boolean separateProcesses;
  private RaidPolicy[] policies = {};
  private int[] nameservices = {};

  LabBuilder(int... rackSizes) {
    for (int rack = 1; rack <= rackSizes.length; rack++) {
      if (rackSizes[rack - 1] > Host.MAX_NODES_IN_RACK) {
        throw new IllegalArgumentException("At most " + Host.MAX_NODES_IN_RACK + " nodes a rack");
      }
      for (int number = 1; number <= rackSizes[rack - 1]; number++) {
        hosts.add(new Host(rack, number));
      }
    }
  }

  /** Gives the NameNode and each DataNode a stock JVM, the DataNodes' with these extra options. */
  public LabBuilder separateProcesses(String... dataNodeOptions) {
    separateProcesses = true;
    dataNodeJvmOptions.addAll(Arrays.asList(dataNodeOptions));
    return this;
  }

  /**
   * In place of the one NameNode, a {@link Nameservice} for each number, with that many NameNodes.
   * So {@code (2)} is high availability, and {@code (1, 1)} is federation.
   */
  public LabBuilder nameservices(int... nameNodesOfEach) {
    nameservices = nameNodesOfEach.clone();
    return this;
  }

  /** A setting for every daemon and client. */
  public LabBuilder set(String key, Object value) {
    settings.put(key, String.valueOf(value));
    return this;
  }

  /** In place of {@link Lab#BLOCK_BYTES}. It may be below Hadoop's usual least. */
  public LabBuilder blockBytes(int bytes) {
    return set("dfs.blocksize", bytes).set("dfs.namenode.fs-limits.min-block-size", 0);
  }

  /** The policies of the RAID layout. {@link Raid#setPolicies} changes them later. */
  public LabBuilder policies(RaidPolicy... chosen) {
    policies = chosen.clone();
    return this;
  }

  /** For the NameNode and every DataNode. */
  public LabBuilder install(Install install) {
    nameNodeInstall = install;
    return installOnNodes(node -> install);
  }

  public LabBuilder installOnNodes(Function<Node, Install> choice) {
    nodeInstall = choice;
    return this;
  }

  /** Prepares each node before its first start, as with {@link Node#useDisks}. */
  public LabBuilder eachNode(Consumer<Node> setUp) {
    nodeSetUp = nodeSetUp.andThen(setUp);
    return this;
  }

  /** Each node's data port answers only under its host name, and everyone is told to use that. */
  public LabBuilder hostNames() {
    return set("dfs.datanode.use.datanode.hostname", true)
        .set("dfs.client.use.datanode.hostname", true)
        .eachNode(Node::useHostName);
  }

  /**
   * Makes the NameNode give up on a silent node by itself, up to 5 s after {@code silence}. Without
   * this it takes Hadoop's ten minutes, unless it is told by {@link Lab#declareDead}.
   */
  public LabBuilder heartbeatsExpireAfter(Duration silence) {
    return set("dfs.namenode.heartbeat.recheck-interval", silence.toMillis() / 2);
  }

  /** Returns when every node has reported to the NameNode. */
  public Lab start() throws IOException {
    HostsFile.write(hosts);
    Lab lab =
        new Lab(
            hosts,
            separateProcesses ? new ProcessLauncher(dataNodeJvmOptions) : new InJvmLauncher());
    try {
      Arrays.stream(nameservices).forEach(lab::addNameservice);
      settings.forEach(lab::set);
      lab.nameNodes().forEach(nameNode -> nameNode.install(nameNodeInstall));
      lab.nodes().forEach(node -> node.install(nodeInstall.apply(node)));
      lab.nodes().forEach(nodeSetUp);
      if (policies.length > 0) {
        lab.raid().setPolicies(policies);
      }
      lab.formatAndStart();
      return lab;
    } catch (IOException | RuntimeException | Error e) {
      lab.close();
      throw e;
    }
  }
}

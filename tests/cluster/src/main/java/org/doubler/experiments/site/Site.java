package org.doubler.experiments.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.doubler.lab.Await;

/** The racked cluster, as a program on {@code rack0-client} sees it. */
public final class Site {
  private static final String FOLDER_VARIABLE = "HOST_FOLDER";

  public final List<Host> nodes = new ArrayList<>();
  public final Gateway gateway;
  public final DistributedFileSystem fs;
  public final boolean hasDoubleR;

  private final Path hosts = Paths.get(System.getenv(FOLDER_VARIABLE)).getParent();
  private final Configuration conf = new HdfsConfiguration();
  private final Map<String, Disk> disks = new HashMap<>();
  private final List<Host> daemons = new ArrayList<>();
  private final Host nameNode;
  private Agents lastReading;
  private int clients;

  public Site(boolean hasDoubleR) throws IOException {
    this.hasDoubleR = hasDoubleR;
    Map<String, Path> processes = mainProcesses();
    gateway = new Gateway(hosts.resolve("gateway"), processes.get("gateway"));
    nameNode = new Host(hosts.resolve("namenode"), processes.get("namenode"));
    for (Map.Entry<String, Path> process : processes.entrySet()) {
      if (process.getKey().contains("-node")) {
        Host node = new Host(hosts.resolve(process.getKey()), process.getValue());
        nodes.add(node);
        disks.put(node.name, new Disk(node, conf));
      }
    }
    daemons.add(nameNode);
    daemons.addAll(nodes);
    fs = newClient();
    int expected = hasDoubleR ? nodes.size() : 0;
    if (agents().count() != expected) {
      throw new IOException(agents().count() + " DataNodes have an agent, and not " + expected);
    }
  }

  /** A host's main process is a child of the cluster's first. */
  private static Map<String, Path> mainProcesses() throws IOException {
    Map<String, Path> processes = new TreeMap<>();
    try (DirectoryStream<Path> all = Files.newDirectoryStream(Paths.get("/proc"), "[0-9]*")) {
      for (Path process : all) {
        if (read(process.resolve("status")).contains("\nPPid:\t1\n")) {
          for (String variable : read(process.resolve("environ")).split("\0", -1)) {
            if (variable.startsWith(FOLDER_VARIABLE + "=")) {
              processes.put(variable.substring(variable.lastIndexOf('/') + 1), process);
            }
          }
        }
      }
    }
    return processes;
  }

  private static String read(Path ofProcess) {
    try {
      return new String(Files.readAllBytes(ofProcess), UTF_8);
    } catch (IOException hasEnded) {
      return "";
    }
  }

  /** It shares no cached connection with any other. */
  public DistributedFileSystem newClient() throws IOException {
    Configuration own = new Configuration(conf);
    own.set("dfs.client.context", "client" + clients++);
    return (DistributedFileSystem) FileSystem.newInstance(own);
  }

  public Disk diskOf(String nodeName) {
    return disks.get(nodeName);
  }

  public Usage usage() throws IOException {
    return new Usage(daemons);
  }

  /** Asking crosses racks, so it must not happen while the gateway's bytes are being counted. */
  public Agents agents() throws IOException {
    lastReading = new Agents(nodes, lastReading);
    return lastReading;
  }

  /** Until the result is closed, this client's connections to the node fail at once. */
  public Closeable cutOff(Host node) throws IOException {
    Shell.run("ip", "route", "add", "unreachable", node.address);
    return () -> Shell.run("ip", "route", "delete", "unreachable", node.address);
  }

  /** Waits until neither Hadoop, the RaidNode nor the disk has work in hand. */
  public void settle() throws IOException {
    Await.untilClear("the cluster to settle", this::workInHand);
    Shell.run("sync", "--file-system", hosts.toString());
  }

  private Optional<String> workInHand() throws IOException {
    long[] stats = fs.getClient().getNamenode().getStats();
    if (stats[ClientProtocol.GET_STATS_LOW_REDUNDANCY_IDX] > 0) {
      return Optional.of("some blocks lack replicas");
    }
    if (stats[ClientProtocol.GET_STATS_PENDING_DELETION_BLOCKS_IDX] > 0) {
      return Optional.of("some replicas are yet to be deleted");
    }
    return raidNodeGauge("Backlog") > 0 ? Optional.of("the RaidNode has work") : Optional.empty();
  }

  /** 0 on stock Hadoop. */
  private long raidNodeGauge(String name) throws IOException {
    return nameNode
        .bean(9870, "Hadoop:service=NameNode,name=DoubleRRaidNode*")
        .map(bean -> bean.get(name).getAsLong())
        .orElse(0L);
  }

  public String fileSystemType() throws IOException {
    return Files.getFileStore(hosts).type();
  }
}

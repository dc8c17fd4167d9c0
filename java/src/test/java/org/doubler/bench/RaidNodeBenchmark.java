package org.doubler.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.hadoop.io.EnumSetWritable;
import org.apache.hadoop.net.StaticMapping;
import org.apache.hadoop.util.Time;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.doubler.bench.NameNodeLog.Hold;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.raid.Home;

/** What the RaidNode costs its NameNode. {@code docs/benchmarks.md} has the method. */
public final class RaidNodeBenchmark {
  private static final long HEARTBEAT_MILLIS = 3000;

  /** While encoding. Hadoop then also calls a silent node dead after 12 seconds. */
  private static final long QUICK_HEARTBEAT_MILLIS = 1000;

  /** Ten heartbeats, in which each of the RaidNode's periodic jobs comes once. */
  private static final long IDLE_MILLIS = 10 * HEARTBEAT_MILLIS;

  /** The RaidNode makes so many stripes. It finds any others in the edit log. */
  private static final int MAX_ENCODED = 10_000;

  private static final long PATIENCE_MILLIS = TimeUnit.MINUTES.toMillis(20);

  private final Path hooks;
  private final Path folder;
  private final int stripes;
  private final Report report;
  private final Path storage;
  private final int encoded;
  private long singleHeapBytes;
  private long tripleHeapBytes;
  private double stockIdleShare;

  private RaidNodeBenchmark(Path hooks, Path folder, int stripes, Report report) {
    this.hooks = hooks;
    this.folder = folder;
    this.stripes = stripes;
    this.report = report;
    storage = folder.resolve("storage");
    encoded = Math.min(stripes, MAX_ENCODED);
  }

  /** Takes our hdfs-site.xml, a folder to work in, and the number of stripes for each run. */
  public static void main(String[] arguments) throws Exception {
    Logger.getRootLogger().setLevel(Level.ERROR);
    Report report = new Report();
    for (int at = 2; at < arguments.length; at++) {
      int stripes = arguments[at].matches("\\d{1,6}") ? Integer.parseInt(arguments[at]) : 0;
      if (stripes == 0 || stripes % UserFiles.STRIPES_IN_A_FILE != 0) {
        System.err.println("STRIPES must be multiples of 4 below a million, not " + arguments[at]);
        System.exit(2);
      }
      Path folder = Paths.get(arguments[1], arguments[at]).toAbsolutePath();
      FileUtil.fullyDelete(folder.toFile());
      new RaidNodeBenchmark(Paths.get(arguments[0]), folder, stripes, report).run();
    }
    report.print();
  }

  private void run() throws Exception {
    report.add("Stripes", 0, stripes);
    try (PretendCluster cluster = populate(1, 0);
        NameNodeProcess stock = start("single", site(cluster, HEARTBEAT_MILLIS))) {
      cluster.join(stock.address, HEARTBEAT_MILLIS, false);
      await(cluster, stock, figures -> figures.get("SafeMode") == 0);
      singleHeapBytes = stock.liveHeapBytes();
    }
    try (PretendCluster cluster = populate(3, 0)) {
      measureStock(cluster);
    }
    try (PretendCluster cluster = populate(3, stripes - encoded)) {
      measureEncoding(cluster);
      measureRestart(cluster);
    }
    FileUtil.fullyDelete(storage.toFile());
  }

  private PretendCluster populate(int replication, int readyStripes) throws Exception {
    FileUtil.fullyDelete(storage.toFile());
    PretendCluster cluster = new PretendCluster();
    new UserFiles(cluster, replication, readyStripes).format(storage, stripes);
    return cluster;
  }

  private void measureStock(PretendCluster cluster) throws Exception {
    try (NameNodeProcess stock = start("stock", site(cluster, HEARTBEAT_MILLIS))) {
      long began = Time.now();
      cluster.join(stock.address, HEARTBEAT_MILLIS, false);
      await(cluster, stock, figures -> figures.get("SafeMode") == 0);
      report.add(
          "Lock, stock NameNode taking block reports, ms",
          0,
          longest(stock, began, hold -> hold.millis));
      tripleHeapBytes = stock.liveHeapBytes();
      stockIdleShare = measureIdle(cluster, stock, "stock");
    }
  }

  private void measureEncoding(PretendCluster cluster) throws Exception {
    try (NameNodeProcess raid = start("encode", raidSite(cluster, QUICK_HEARTBEAT_MILLIS))) {
      cluster.join(raid.address, QUICK_HEARTBEAT_MILLIS, true);
      Map<String, Long> before =
          await(cluster, raid, now -> now.get("Drafts") > 0 || now.get("Stripes") == stripes);
      long began = Time.now();
      Map<String, Long> done = awaitSound(cluster, raid, stripes);
      report.add("Encoding, stripes a second", 0, encoded * 1e3 / (Time.now() - began));
      report.add(
          "Encoding, RaidNode's processor time for each stripe, ms",
          2,
          (done.get("RaidNodeNanos") - before.get("RaidNodeNanos")) / 1e6 / encoded);
      reportLock("encoding", raid, 0);
      report.add("Lock, encoding, by our gauge, ms", 0, done.get("LongestLockMicros") / 1e3);
      reportHeap("just after encoding, net", raid.liveHeapBytes() - tripleHeapBytes);
      checkFiles(cluster, raid);
      measureDeath(cluster, raid);
      try (DFSClient client = clientOf(raid)) {
        client.setSafeMode(SafeModeAction.SAFEMODE_ENTER);
        client.getNamenode().saveNamespace(0, 0);
      }
    }
  }

  private void measureDeath(PretendCluster cluster, NameNodeProcess raid) throws Exception {
    long began = Time.now();
    int lost = cluster.killOne();
    await(cluster, raid, any -> cluster.repairMillis().getCount() >= lost);
    awaitSound(cluster, raid, stripes);
    LongSummaryStatistics repairs = cluster.repairMillis();
    long dead = raid.log.millisOf("Removing a node");
    report.add("A node's death, blocks lost", 0, lost);
    report.add("A node's death, to the first task, s", 2, (repairs.getMin() - dead) / 1e3);
    report.add("A node's death, tasks a second", 0, lost * 1e3 / (repairs.getMax() - dead));
    reportLock("a node's death", raid, began);
    report.add(
        "Lock, a node's death, Hadoop's own, ms",
        0,
        longest(raid, began, hold -> hold.isOurs ? 0 : hold.millis));
  }

  private void measureRestart(PretendCluster cluster) throws Exception {
    try (NameNodeProcess raid = start("restart", raidSite(cluster, HEARTBEAT_MILLIS))) {
      cluster.join(raid.address, HEARTBEAT_MILLIS, true);
      awaitSound(cluster, raid, stripes);
      long active = raid.log.millisOf("Starting services required for active state");
      long loaded = raid.log.millisOf("The RaidNode is active");
      report.add("Restart, to load the index, s", 1, (loaded - active) / 1e3);
      report.add("Restart, to check every stripe and file, s", 1, (Time.now() - active) / 1e3);
      reportLock("restart", raid, 0);
      long heapBytes = raid.liveHeapBytes();
      reportHeap("after a restart", heapBytes - singleHeapBytes);
      reportHeap("after a restart, net", heapBytes - tripleHeapBytes);
      report.add("Idle, ratio to stock", 2, measureIdle(cluster, raid, "DoubleR") / stockIdleShare);

      long began = Time.now();
      try (DFSClient client = clientOf(raid)) {
        client.getNamenode().rename(UserFiles.LARGE, UserFiles.COLD + UserFiles.LARGE);
      }
      awaitSound(cluster, raid, stripes + UserFiles.LARGE_BLOCKS / UserFiles.DATA_BLOCKS);
      reportLock("lowering a file of 10,002 blocks", raid, began);
      measureAppend(cluster, raid);
    }
  }

  private void measureAppend(PretendCluster cluster, NameNodeProcess raid) throws Exception {
    String path = UserFiles.COLD + UserFiles.LARGE;
    long began = Time.now();
    try (DFSClient client = clientOf(raid)) {
      client
          .getNamenode()
          .append(path, "writer", new EnumSetWritable<>(EnumSet.of(CreateFlag.APPEND)));
      cluster.run(HEARTBEAT_MILLIS);
      require(client.getFileInfo(path).getReplication() == 3, "an append did not raise " + path);
    }
    reportLock("raising it for an append", raid, began);
  }

  /** Gives the share of one core that all of the NameNode's Java threads took. */
  private double measureIdle(PretendCluster cluster, NameNodeProcess nameNode, String name)
      throws Exception {
    // Hadoop goes through all its blocks once more as it leaves safe mode.
    cluster.run(2 * HEARTBEAT_MILLIS);
    Map<String, Long> before = nameNode.figures();
    long began = System.nanoTime();
    cluster.run(IDLE_MILLIS);
    Map<String, Long> after = nameNode.figures();
    double nanos = (double) (System.nanoTime() - began);
    double all = 0;
    for (String group : new String[] {"RaidNode", "Rpc", "Other"}) {
      double share = (after.get(group + "Nanos") - before.get(group + "Nanos")) / nanos;
      report.add("Idle, " + name + ", " + group + " threads, % of a core", 2, 100 * share);
      all += share;
    }
    return all;
  }

  private void reportHeap(String when, long addedBytes) {
    report.add("Heap for each stripe, " + when + ", bytes", 0, (double) addedBytes / stripes);
  }

  private void reportLock(String during, NameNodeProcess raid, long sinceMillis)
      throws IOException {
    report.add(
        "Lock, " + during + ", ms",
        0,
        longest(raid, sinceMillis, hold -> hold.isOurs ? hold.millis : 0));
    report.add(
        "Lock, " + during + ", less the JVM's pauses, ms",
        0,
        longest(raid, sinceMillis, hold -> hold.isOurs ? hold.millis - hold.pausedMillis : 0));
  }

  private static double longest(
      NameNodeProcess nameNode, long sinceMillis, ToLongFunction<Hold> length) throws IOException {
    List<Hold> holds = nameNode.log.holds();
    // Loading the image always takes long enough.
    require(!holds.isEmpty(), "no hold of the lock can be read from " + nameNode.log.text);
    return (double)
        holds.stream()
            .filter(hold -> hold.endMillis - hold.millis >= sinceMillis)
            .mapToLong(length)
            .reduce(NameNodeLog.REPORTED_MILLIS, Math::max);
  }

  /** Until the RaidNode and the nodes both say that so many stripes are sound, and all is quiet. */
  private static Map<String, Long> awaitSound(
      PretendCluster cluster, NameNodeProcess raid, int count) throws Exception {
    String[] zeros = {
      "SafeMode", "Unsettled", "Backlog", "DegradedStripes", "LostStripes", "BadlyPlacedStripes"
    };
    return await(
        cluster,
        raid,
        figures ->
            figures.get("Stripes") == count
                && Arrays.stream(zeros).allMatch(name -> figures.get(name) == 0)
                && cluster.soundStripes() == count);
  }

  private static Map<String, Long> await(
      PretendCluster cluster, NameNodeProcess nameNode, Predicate<Map<String, Long>> done)
      throws Exception {
    long deadline = Time.now() + PATIENCE_MILLIS;
    while (true) {
      cluster.run(250);
      Map<String, Long> figures = nameNode.figures();
      if (done.test(figures)) {
        return figures;
      }
      require(Time.now() < deadline, "the NameNode is stuck at " + figures);
    }
  }

  private void checkFiles(PretendCluster cluster, NameNodeProcess raid) throws Exception {
    try (DFSClient client = clientOf(raid)) {
      long parityFiles = client.getNamenode().getContentSummary(Home.STRIPES).getFileCount();
      require(parityFiles == stripes, "there are " + parityFiles + " parity files");
    }
    List<String> all = UserFiles.coldPaths(stripes);
    for (int at = 0; at < all.size(); at += FilesRequest.MAX_PATHS) {
      List<String> paths = all.subList(at, Math.min(all.size(), at + FilesRequest.MAX_PATHS));
      for (FileReport file :
          cluster.line().ask(new FilesRequest(FilesRequest.Action.INSPECT, 0, paths))) {
        require(
            file.state() == FileReport.State.ENCODED,
            "a file is " + file.state() + ": " + file.reason());
      }
      cluster.run(1);
    }
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalStateException(otherwise);
    }
  }

  private NameNodeProcess start(String name, Configuration site) throws IOException {
    return new NameNodeProcess(folder.resolve(name), site);
  }

  private static DFSClient clientOf(NameNodeProcess nameNode) throws IOException {
    return new DFSClient(
        URI.create("hdfs://127.0.0.1:" + nameNode.address.getPort()), new Configuration());
  }

  private Configuration site(PretendCluster cluster, long heartbeatMillis) {
    Configuration site = new Configuration(false);
    site.set("fs.defaultFS", "hdfs://127.0.0.1:0");
    site.set("dfs.namenode.http-address", "127.0.0.1:0");
    site.set("dfs.namenode.name.dir", storage.toUri().toString());
    site.set("net.topology.node.switch.mapping.impl", StaticMapping.class.getName());
    site.set(StaticMapping.KEY_HADOOP_CONFIGURED_NODE_MAPPING, cluster.racks());
    site.setBoolean("dfs.namenode.datanode.registration.ip-hostname-check", false);
    site.setInt("dfs.namenode.safemode.extension", 0);
    site.setFloat("dfs.namenode.safemode.threshold-pct", 1);
    site.setInt("dfs.namenode.read-lock-reporting-threshold-ms", NameNodeLog.REPORTED_MILLIS);
    site.setInt("dfs.namenode.write-lock-reporting-threshold-ms", NameNodeLog.REPORTED_MILLIS);
    site.set("dfs.lock.suppress.warning.interval", "0s");
    site.set("dfs.heartbeat.interval", heartbeatMillis + "ms");
    // Blocks are encoded here a thousand times as fast as disks allow, and so must be deleted.
    site.setFloat("dfs.namenode.invalidate.work.pct.per.iteration", 1);
    if (heartbeatMillis == QUICK_HEARTBEAT_MILLIS) {
      site.set("dfs.namenode.redundancy.interval.seconds", "1s");
      site.setLong("dfs.namenode.heartbeat.recheck-interval", heartbeatMillis);
      site.setBoolean("dfs.namenode.edits.asynclogging", false);
    }
    return site;
  }

  private Configuration raidSite(PretendCluster cluster, long heartbeatMillis) throws IOException {
    Configuration site = site(cluster, heartbeatMillis);
    site.addResource(hooks.toUri().toURL());
    site.set("dfs.doubler.policies", "cold");
    site.set("dfs.doubler.policy.cold.path", UserFiles.COLD);
    site.set("dfs.doubler.policy.cold.code", UserFiles.SHAPE.code().toString());
    site.setInt("dfs.doubler.raid.tasks", 32);
    return site;
  }
}

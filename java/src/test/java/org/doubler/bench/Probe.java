package org.doubler.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Map;
import java.util.TreeMap;
import javax.management.JMException;
import javax.management.ObjectName;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.namenode.EditLogFileOutputStream;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.MetricsRecord;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.impl.MetricsCollectorImpl;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.slf4j.LoggerFactory;

/**
 * The main class of the NameNode's process. It answers each line of its input with a line of
 * figures, and ends with its input. JMX would give the gauges up to ten seconds late.
 */
public final class Probe {
  /** Followed by the file for a histogram of the live objects. */
  static final String HEAP = "heap ";

  /** A thread that ends keeps its last time, so that no sum falls. */
  private static final Map<String, Long> THREAD_NANOS = new TreeMap<>();

  private Probe() {}

  public static void main(String[] arguments) {
    try {
      // Else the run would measure the disk, for a quarter of an hour.
      EditLogFileOutputStream.setShouldSkipFsyncForTesting(true);
      NameNode nameNode = NameNode.createNameNode(arguments, new HdfsConfiguration());
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        Map<String, Long> figures = figuresOf(nameNode);
        if (line.startsWith(HEAP)) {
          figures.put("HeapBytes", liveBytes(line.substring(HEAP.length())));
        }
        figures.forEach((name, value) -> System.out.print(name + "=" + value + " "));
        System.out.println();
      }
    } catch (IOException | JMException | RuntimeException e) {
      LoggerFactory.getLogger(Probe.class).error("The NameNode cannot be measured", e);
    }
    Runtime.getRuntime().halt(0);
  }

  private static Map<String, Long> figuresOf(NameNode nameNode) {
    Map<String, Long> figures = new TreeMap<>();
    FSNamesystem system = nameNode.getNamesystem();
    figures.put("Port", (long) nameNode.getNameNodeAddress().getPort());
    figures.put("SafeMode", system.isInSafeMode() ? 1L : 0L);
    figures.put("Blocks", system.getBlocksTotal());
    figures.put("Unsettled", system.getExcessBlocks() + system.getPendingDeletionBlocks());
    MetricsSource raidNode = DefaultMetricsSystem.instance().getSource("DoubleRRaidNode");
    if (raidNode != null) {
      MetricsCollectorImpl collector = new MetricsCollectorImpl();
      raidNode.getMetrics(collector, true);
      MetricsRecord gauges = collector.getRecords().get(0);
      gauges.metrics().forEach(gauge -> figures.put(gauge.name(), gauge.value().longValue()));
    }
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
      if (thread != null && !thread.getThreadName().equals("main")) {
        long nanos = threads.getThreadCpuTime(thread.getThreadId());
        THREAD_NANOS.merge(thread.getThreadName() + thread.getThreadId(), nanos, Math::max);
      }
    }
    figures.put("RaidNodeNanos", 0L);
    THREAD_NANOS.forEach((thread, nanos) -> figures.merge(groupOf(thread), nanos, Long::sum));
    return figures;
  }

  private static String groupOf(String thread) {
    if (thread.startsWith("DoubleR")) {
      return "RaidNodeNanos";
    }
    return thread.startsWith("IPC") || thread.startsWith("Socket") ? "RpcNanos" : "OtherNanos";
  }

  /** As {@code jcmd GC.class_histogram} does, after a full collection. */
  private static long liveBytes(String file) throws IOException, JMException {
    String histogram =
        (String)
            ManagementFactory.getPlatformMBeanServer()
                .invoke(
                    new ObjectName("com.sun.management:type=DiagnosticCommand"),
                    "gcClassHistogram",
                    new Object[] {new String[0]},
                    new String[] {String[].class.getName()});
    Files.write(Paths.get(file), histogram.getBytes(UTF_8));
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ')).trim());
  }
}

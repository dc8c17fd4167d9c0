package org.doubler.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.StringTokenizer;
import org.apache.hadoop.conf.Configuration;

/** A NameNode in a JVM of its own, so that its heap and its threads hold nothing else. */
final class NameNodeProcess implements AutoCloseable {
  final InetSocketAddress address;
  final NameNodeLog log;

  private final Path folder;
  private final Process process;
  private final BufferedReader answers;

  /** {@code folder} takes its settings and logs. */
  NameNodeProcess(Path folder, Configuration site) throws IOException {
    this.folder = Files.createDirectories(folder);
    log = new NameNodeLog(folder);
    try (OutputStream out = Files.newOutputStream(folder.resolve("hdfs-site.xml"))) {
      site.writeXml(out);
    }
    Files.write(
        folder.resolve("log4j.properties"),
        Arrays.asList(
            "log4j.rootLogger=WARN,err",
            "log4j.logger.org.doubler=INFO",
            "log4j.logger.org.apache.hadoop.hdfs.server.namenode.FSNamesystem=INFO",
            "log4j.logger.org.apache.hadoop.hdfs.server.namenode.FSNamesystem.audit=WARN",
            "log4j.logger.org.apache.hadoop.hdfs.server.namenode.NameNode=INFO",
            "log4j.logger.org.apache.hadoop.net.NetworkTopology=INFO",
            "log4j.appender.err=org.apache.log4j.ConsoleAppender",
            "log4j.appender.err.target=System.err",
            "log4j.appender.err.layout=org.apache.log4j.PatternLayout",
            "log4j.appender.err.layout.ConversionPattern=" + NameNodeLog.PATTERN));
    process =
        new ProcessBuilder(
                Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms3g",
                "-Xmx3g",
                "-XX:+UseG1GC",
                "-XX:MaxGCPauseMillis=25",
                // Else a full collection leaves some dead objects, which would be counted.
                "-XX:MarkSweepDeadRatio=0",
                "-Xlog:safepoint:file=" + log.pauses + ":timemillis:filecount=0",
                "-Duser.timezone=UTC",
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                Probe.class.getName())
            .redirectError(log.text.toFile())
            .start();
    answers = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
    address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), figures().get("Port").intValue());
  }

  /** The RaidNode's gauges by their names, and the rest of what {@link Probe} gives. */
  Map<String, Long> figures() throws IOException {
    return ask("");
  }

  long liveHeapBytes() throws IOException {
    return ask(Probe.HEAP + folder.resolve("heap.txt")).get("HeapBytes");
  }

  private Map<String, Long> ask(String question) throws IOException {
    process.getOutputStream().write((question + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException("the NameNode has stopped: see " + log.text);
    }
    Map<String, Long> figures = new HashMap<>();
    for (StringTokenizer words = new StringTokenizer(answer, "= "); words.hasMoreTokens(); ) {
      figures.put(words.nextToken(), Long.valueOf(words.nextToken()));
    }
    return figures;
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    try {
      process.waitFor();
    } catch (InterruptedException e) {
      process.destroyForcibly();
      Thread.currentThread().interrupt();
    }
  }
}

package org.doubler.shell;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IOUtils;
import org.doubler.control.FilesRequest.Action;

/** The paths that a command names, and what can be done to all that is under them. */
public final class Selection implements Closeable {
  private final Map<Namespace, List<String>> patterns;
  private final Clock clock;

  /** Takes over the namespaces, and visits them in the map's order. */
  public Selection(Map<Namespace, List<String>> patterns, Clock clock) {
    this.patterns = patterns;
    this.clock = clock;
  }

  /**
   * Finds the file system of each pattern.
   *
   * @param hadoopOptions Hadoop's generic options, each as a name and then a value
   * @param patterns paths, URIs and globs, as {@code hadoop fs} takes them
   * @throws IllegalArgumentException if an option or a pattern is wrong, or is not in HDFS
   */
  public static Selection of(List<String> hadoopOptions, List<String> patterns) throws IOException {
    Configuration conf = ClientSettings.load(hadoopOptions);
    Map<URI, List<String>> byUri = new LinkedHashMap<>();
    for (String pattern : patterns) {
      URI uri = ClientSettings.hdfsOf(pattern, conf);
      byUri.computeIfAbsent(uri, unused -> new ArrayList<>()).add(pattern);
    }
    Selection selection = new Selection(new LinkedHashMap<>(), Clock.SYSTEM);
    try {
      for (Map.Entry<URI, List<String>> group : byUri.entrySet()) {
        selection.patterns.put(open(conf, group.getKey()), group.getValue());
      }
      return selection;
    } catch (IOException | RuntimeException e) {
      selection.close();
      throw e;
    }
  }

  private static Namespace open(Configuration conf, URI uri) throws IOException {
    try {
      return new HdfsNamespace(conf, uri);
    } catch (IllegalArgumentException e) {
      if (e.getCause() instanceof UnknownHostException) {
        throw new IOException("cannot reach " + uri + ": " + Reasons.of(e.getCause()), e);
      }
      throw e;
    }
  }

  /** Tells each file's state, and changes nothing. */
  public void inspect(Listener listener) throws IOException {
    act(Action.INSPECT, Duration.ofDays(1), listener);
  }

  /** Every path is asked for, however short the timeout: that bounds only the waiting. */
  public void act(Action action, Duration timeout, Listener listener) throws IOException {
    long deadlineMillis = clock.nowMillis() + timeout.toMillis();
    for (Map.Entry<Namespace, List<String>> group : patterns.entrySet()) {
      new Errand(group.getKey(), action, false, clock, deadlineMillis, listener)
          .run(group.getValue());
    }
  }

  /**
   * With {@code mend}, striped blocks that are found wrong are rebuilt, as RAID blocks always are.
   */
  public void scrub(boolean mend, Duration timeout, Listener listener) throws IOException {
    long deadlineMillis = clock.nowMillis() + timeout.toMillis();
    for (Map.Entry<Namespace, List<String>> group : patterns.entrySet()) {
      try (StripedScrubs striped = new StripedScrubs(group.getKey(), mend)) {
        new Errand(
                group.getKey(), striped::ask, Action.SCRUB, false, clock, deadlineMillis, listener)
            .run(group.getValue());
      }
    }
  }

  /** Tells what {@link Action#RAID} or {@link Action#UNRAID} would do, and changes nothing. */
  public void rehearse(Action action, Duration timeout, Listener listener) throws IOException {
    long deadlineMillis = clock.nowMillis() + timeout.toMillis();
    for (Map.Entry<Namespace, List<String>> group : patterns.entrySet()) {
      Forecast forecast = new Forecast(action, listener);
      new Errand(group.getKey(), action, true, clock, deadlineMillis, forecast)
          .run(group.getValue());
      forecast.flush();
    }
  }

  /**
   * For a command that works without the RaidNode.
   *
   * @throws IllegalArgumentException if the paths are in several file systems
   */
  public Hdfs hdfs(Listener listener) {
    if (patterns.size() > 1) {
      String names = patterns.keySet().stream().map(Namespace::name).collect(joining(" and "));
      throw new IllegalArgumentException(
          "the paths are in " + names + ": run the command once for each");
    }
    Map.Entry<Namespace, List<String>> only = patterns.entrySet().iterator().next();
    HdfsNamespace namespace = (HdfsNamespace) only.getKey();
    namespace.refuseRouter();
    return new Hdfs(namespace, only.getValue(), clock, listener);
  }

  /** One for each namespace. */
  public List<Switch> switches() {
    return patterns.keySet().stream().map(each -> new Switch(each, clock)).collect(toList());
  }

  /** One for each namespace. */
  public List<Lookout> lookouts() {
    return patterns.keySet().stream().map(each -> new Lookout(each, clock)).collect(toList());
  }

  @Override
  public void close() {
    patterns.keySet().forEach(IOUtils::closeStream);
  }
}

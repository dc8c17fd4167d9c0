package org.doubler.lab;

import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.LongStream;

/** One reading of a metrics source, on each running node that has it. */
public final class Counters {
  /** By the node's name and start count, since a restart begins its counters again. */
  private final Map<String, Map<String, String>> readings;

  private final Map<String, Map<String, String>> baseline;

  private Counters(
      Map<String, Map<String, String>> readings, Map<String, Map<String, String>> baseline) {
    this.readings = readings;
    this.baseline = baseline;
  }

  static Counters read(Collection<Node> nodes, Function<Node, String> bean) throws IOException {
    Map<String, Map<String, String>> readings = new ConcurrentSkipListMap<>();
    Together.run(nodes, node -> readings.put(node.runName(), node.bean(bean.apply(node))));
    readings.values().removeIf(Map::isEmpty);
    return new Counters(readings, Collections.emptyMap());
  }

  /** The growth since {@code earlier}. It means nothing for a gauge. */
  public Counters since(Counters earlier) {
    return new Counters(readings, earlier.readings);
  }

  /** How many nodes have the source. */
  public int nodeCount() {
    return readings.size();
  }

  public long total(String counter) {
    return values(counter).sum();
  }

  public long max(String counter) {
    return values(counter).max().orElse(0);
  }

  /** The distinct values of a tag, such as {@code tag.Kernel}. */
  public Set<String> texts(String tag) {
    Set<String> texts = new TreeSet<>();
    readings.values().forEach(reading -> texts.add(attribute(reading, tag)));
    return texts;
  }

  private LongStream values(String counter) {
    return readings.keySet().stream()
        .mapToLong(run -> value(readings, run, counter) - value(baseline, run, counter));
  }

  private static long value(Map<String, Map<String, String>> source, String run, String counter) {
    return source.containsKey(run) ? Long.parseLong(attribute(source.get(run), counter)) : 0;
  }

  private static String attribute(Map<String, String> reading, String name) {
    if (!reading.containsKey(name)) {
      throw new IllegalArgumentException("No metric " + name + " among " + reading.keySet());
    }
    return reading.get(name);
  }

  @Override
  public String toString() {
    return readings.toString();
  }
}

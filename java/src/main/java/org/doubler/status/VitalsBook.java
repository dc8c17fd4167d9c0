package org.doubler.status;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.doubler.model.Fields;

/**
 * The agents' last vitals, and their sums. It adds up what each report has gained, so the sums keep
 * what a node did before it restarted or died. Any thread may use it.
 */
public final class VitalsBook {
  /** An agent reports each heartbeat while its counters move, and else this seldom. */
  public static final int IDLE_HEARTBEATS = 5;

  private static final int STALE_HEARTBEATS = 4 * IDLE_HEARTBEATS;
  private static final int RATE_HEARTBEATS = 3;
  private static final int MAX_RACK_PAIRS = 50_000;

  private static final class Entry {
    /** As sent, since in maps they take several times the memory. */
    byte[] vitals;

    long heardMillis;
    String rack;
    String release;
    int protocol;
    String kernel;
    List<Trouble> troubles;
    long rebuiltBytesPerSecond;
    final Map<String, Long> bytesPerSecondFrom = new HashMap<>();
  }

  private final long heartbeatMillis;
  private final Map<String, Entry> byNode = new HashMap<>();
  private final Map<String, Long> counters = new HashMap<>();

  /** By the racks that they came from and went to. */
  private final Map<List<String>, Long> bytesBetween = new HashMap<>();

  public VitalsBook(long heartbeatMillis) {
    this.heartbeatMillis = heartbeatMillis;
  }

  /** A client can name any rack to an agent, so only those that {@code isRack} knows are kept. */
  public synchronized void hear(
      String nodeId, String rack, Vitals now, Predicate<String> isRack, long nowMillis) {
    Optional<Vitals> earlier = lastOf(nodeId).filter(each -> each.run == now.run);
    boolean isFirst = !earlier.isPresent();
    Vitals last = earlier.orElseGet(Vitals::new);
    if (!isFirst && now.takenAtMillis <= last.takenAtMillis) {
      // A report that timed out has been overtaken by the next.
      return;
    }
    // A first report may hold days of traffic, and so gives no rate.
    double perSecond = isFirst ? 0 : 1000.0 / (now.takenAtMillis - last.takenAtMillis);
    Entry entry = new Entry();
    for (String name : now.counters.keySet()) {
      if (counters.size() < Vitals.MAX_COUNTERS || counters.containsKey(name)) {
        counters.merge(name, gain(last.counters, now.counters, name), VitalsBook::sum);
      }
    }
    entry.rebuiltBytesPerSecond =
        Math.round(perSecond * gain(last.counters, now.counters, "BytesRebuilt"));
    for (String named : now.bytesFromRack.keySet()) {
      long bytes = gain(last.bytesFromRack, now.bytesFromRack, named);
      if (bytes > 0) {
        boolean isKept =
            bytesBetween.containsKey(Arrays.asList(named, rack))
                || (bytesBetween.size() < MAX_RACK_PAIRS && isRack.test(named));
        String from = isKept ? named : Vitals.OTHER_RACKS;
        bytesBetween.merge(Arrays.asList(from, rack), bytes, VitalsBook::sum);
        entry.bytesPerSecondFrom.merge(from, Math.round(perSecond * bytes), VitalsBook::sum);
      }
    }
    entry.vitals = Fields.encode(now);
    entry.heardMillis = nowMillis;
    entry.rack = rack;
    entry.release = now.release;
    entry.protocol = now.protocol;
    entry.kernel = now.kernel;
    entry.troubles = now.troubles;
    byNode.put(nodeId, entry);
  }

  private Optional<Vitals> lastOf(String nodeId) {
    Entry entry = byNode.get(nodeId);
    try {
      return entry == null
          ? Optional.empty()
          : Optional.of(Fields.decode(entry.vitals, Vitals::readFrom));
    } catch (IOException e) {
      throw new UncheckedIOException("vitals that were read once no longer parse", e);
    }
  }

  private static long gain(Map<String, Long> before, Map<String, Long> now, String name) {
    return Math.max(0, now.getOrDefault(name, 0L) - before.getOrDefault(name, 0L));
  }

  /** One node's nonsense must not make a sum negative, which no reader would accept. */
  private static long sum(long a, long b) {
    return a + b < 0 ? Long.MAX_VALUE : a + b;
  }

  /** Gives the node what its agent last said, unless the node has long gone on without it. */
  public synchronized void describe(String nodeId, long lastHeartbeatMillis, NodeStatus node) {
    Entry entry = byNode.get(nodeId);
    if (entry == null
        || lastHeartbeatMillis - entry.heardMillis > STALE_HEARTBEATS * heartbeatMillis) {
      return;
    }
    node.release = entry.release;
    node.protocol = entry.protocol;
    node.kernel = entry.kernel;
    node.troubles.addAll(entry.troubles);
    node.agent =
        entry.troubles.stream().allMatch(trouble -> trouble.kind == Trouble.Kind.KEY)
            ? NodeStatus.Agent.WORKING
            : NodeStatus.Agent.IMPAIRED;
  }

  /** Forgets the nodes that the NameNode has. What they did stays in the sums. */
  public synchronized void keepOnly(Set<String> nodeIds) {
    byNode.keySet().retainAll(nodeIds);
  }

  /** Gives the snapshot its counters, rates and links. */
  public synchronized void sumInto(Snapshot snapshot, long nowMillis) {
    snapshot.counters.putAll(counters);
    Map<List<String>, Long> rates = new HashMap<>();
    for (Entry entry : byNode.values()) {
      if (nowMillis - entry.heardMillis <= RATE_HEARTBEATS * heartbeatMillis) {
        snapshot.rebuiltBytesPerSecond += entry.rebuiltBytesPerSecond;
        entry.bytesPerSecondFrom.forEach(
            (from, rate) -> rates.merge(Arrays.asList(from, entry.rack), rate, VitalsBook::sum));
      }
    }
    snapshot.crossRackBytesPerSecond = rates.values().stream().reduce(0L, VitalsBook::sum);
    List<RackLink> links = new ArrayList<>();
    bytesBetween.forEach(
        (racks, bytes) ->
            links.add(
                new RackLink(racks.get(0), racks.get(1), bytes, rates.getOrDefault(racks, 0L))));
    links.sort(
        Comparator.<RackLink>comparingLong(link -> -link.bytesPerSecond)
            .thenComparingLong(link -> -link.bytes));
    snapshot.links.addAll(links.subList(0, Math.min(links.size(), Snapshot.MAX_LINKS)));
  }
}

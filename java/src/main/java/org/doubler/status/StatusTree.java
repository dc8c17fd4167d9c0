package org.doubler.status;

import static java.util.stream.Collectors.toList;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;

/** A snapshot as maps and lists: the JSON of both {@code status} and the page. */
public final class StatusTree {
  private StatusTree() {}

  public static Map<String, Object> of(Snapshot seen) {
    Map<String, Object> raid = of(seen.raid);
    raid.put("badly_placed", seen.badlyPlacedStripes);
    raid.put("backlog", seen.raidBacklog);
    return object(
        "namenode", seen.nameNode,
        "role", word(seen.role),
        "release", seen.release,
        "paused", seen.isPaused,
        "grouping", seen.isGrouping,
        "shows_paths", seen.hasDetails,
        "striped", of(seen.striped),
        "raid", raid,
        "recovery", recoveryOf(seen),
        "saved_cross_rack_bytes", seen.savedCrossRackBytes(),
        "saved_disk_bytes", seen.savedDiskBytes(),
        "counters", seen.counters,
        "policies", each(seen.policies, StatusTree::of),
        "at_risk", each(seen.risks, StatusTree::of),
        "links", each(seen.links, StatusTree::of),
        "nodes", each(seen.nodes, StatusTree::of));
  }

  /** Also one line of {@code status --watch --json}. */
  public static Map<String, Object> recoveryOf(Snapshot seen) {
    Recovery recovery = seen.recovery;
    OptionalLong secondsLeft = recovery.secondsLeft();
    return object(
        "at_rest", recovery.isAtRest,
        "done", recovery.done,
        "left", recovery.left,
        "lost", seen.striped.lost + seen.raid.lost,
        "silent_nodes", seen.count(NodeStatus.State.SILENT),
        "elapsed_seconds", recovery.elapsedMillis / 1000,
        "stripes_per_second", recovery.stripesPerSecond,
        "rebuilt_bytes_per_second", seen.rebuiltBytesPerSecond,
        "cross_rack_bytes_per_second", seen.crossRackBytesPerSecond,
        "seconds_left", secondsLeft.isPresent() ? secondsLeft.getAsLong() : null);
  }

  private static Map<String, Object> of(Health health) {
    return object(
        "total", health.total,
        "degraded", health.degraded,
        "lost", health.lost);
  }

  private static Map<String, Object> of(PolicyStatus policy) {
    Map<String, Object> tree =
        object(
            "layout", word(policy.layout),
            "name", policy.name,
            "n", policy.n,
            "k", policy.k,
            "problem", policy.problem);
    if (policy.layout == Layout.RAID) {
      tree.putAll(
          object(
              "configured", policy.isConfigured,
              "code", policy.code,
              "path", policy.path,
              "stripes", policy.stripes,
              "data_bytes", policy.dataBytes,
              "parity_bytes", policy.parityBytes,
              "saved_bytes", policy.savedBytes()));
    }
    return tree;
  }

  private static Map<String, Object> of(Risk risk) {
    return object(
        "layout", word(risk.layout),
        "name", risk.name,
        "code", risk.code,
        "spare", risk.spare,
        "path", risk.path);
  }

  private static Map<String, Object> of(RackLink link) {
    return object(
        "from", link.from,
        "to", link.to,
        "bytes", link.bytes,
        "bytes_per_second", link.bytesPerSecond);
  }

  public static Map<String, Object> of(NodeStatus node) {
    return object(
        "address", node.address,
        "host", node.host,
        "rack", node.rack,
        "state", word(node.state),
        "agent", word(node.agent),
        "release", node.release,
        "protocol", node.protocol,
        "kernel", node.kernel);
  }

  /** A constant as JSON and messages spell it. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static <T> List<Object> each(List<T> values, Function<T, Object> tree) {
    return values.stream().map(tree).collect(toList());
  }

  private static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> members = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      members.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return members;
  }
}

package org.doubler.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/**
 * The nodes that one reader should not wait for again. A quick failure is not kept: it is cheap to
 * meet again, and may concern one block alone.
 */
final class Suspects {
  static final Duration SLOW = Duration.ofSeconds(2);
  static final Duration REMEMBERED = Duration.ofMinutes(5);

  private final Map<String, Long> foundAtMillis = new ConcurrentHashMap<>();
  private final LongSupplier clockMillis;

  Suspects(LongSupplier clockMillis) {
    this.clockMillis = clockMillis;
  }

  /** Notes that an attempt, which began at the time given, has just failed. */
  void failed(DatanodeInfo node, long beganMillis) {
    if (clockMillis.getAsLong() - beganMillis >= SLOW.toMillis()) {
      add(node.getDatanodeUuid());
    }
  }

  void add(String nodeId) {
    foundAtMillis.put(nodeId, clockMillis.getAsLong());
  }

  boolean contains(DatanodeInfo node) {
    return ids().contains(node.getDatanodeUuid());
  }

  List<String> ids() {
    long now = clockMillis.getAsLong();
    foundAtMillis.values().removeIf(found -> now - found >= REMEMBERED.toMillis());
    return new ArrayList<>(foundAtMillis.keySet());
  }
}

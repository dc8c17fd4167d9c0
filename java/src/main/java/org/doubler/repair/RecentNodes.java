package org.doubler.repair;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.wire.Replica;

/** A set of nodes, each of which is forgotten after a while. It serves many threads. */
final class RecentNodes {
  /** A caller can make up nodes. One that is left out is merely asked again. */
  private static final int MAX_NODES = 5000;

  private final Map<String, Long> addedAtMillis = new ConcurrentHashMap<>();
  private final Duration remembered;
  private final LongSupplier clockMillis;

  RecentNodes(Duration remembered, LongSupplier clockMillis) {
    this.remembered = remembered;
    this.clockMillis = clockMillis;
  }

  void add(Replica holding) {
    addedAtMillis.values().removeIf(this::isOld);
    if (addedAtMillis.size() < MAX_NODES) {
      addedAtMillis.put(keyOf(holding), clockMillis.getAsLong());
    }
  }

  void remove(Replica holding) {
    addedAtMillis.remove(keyOf(holding));
  }

  boolean contains(Replica holding) {
    Long added = addedAtMillis.get(keyOf(holding));
    return added != null && !isOld(added);
  }

  /** By the ID alone, a caller could have a node shunned by naming it at a wrong address. */
  private static String keyOf(Replica holding) {
    DatanodeInfo node = holding.node();
    return holding.nodeId() + " " + node.getXferAddr() + " " + node.getHostName();
  }

  private boolean isOld(long addedMillis) {
    return clockMillis.getAsLong() - addedMillis >= remembered.toMillis();
  }
}

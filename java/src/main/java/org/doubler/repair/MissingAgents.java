package org.doubler.repair;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.doubler.config.Warnings;
import org.doubler.wire.Replica;

/**
 * Nodes that lately turned out to have no agent. Asking costs a round trip and an error in their
 * log, so the answer is kept for a while, but not for good, since an install may be rolling.
 */
public final class MissingAgents {
  static final Duration REMEMBERED = Duration.ofMinutes(5);

  private final RecentNodes nodes;

  public MissingAgents(LongSupplier clockMillis) {
    nodes = new RecentNodes(REMEMBERED, clockMillis);
  }

  public boolean hasAgent(Replica replica) {
    return !nodes.contains(replica);
  }

  public void add(Replica replica) {
    nodes.add(replica);
  }

  /** A node that is going down hangs up as a stock one does, and then fails to be read at all. */
  void forget(Replica replica) {
    nodes.remove(replica);
  }

  /** Warns if a node that has just served its replica is among these: then it is no accident. */
  void warnIfAmong(Replica served) {
    if (!hasAgent(served)) {
      Warnings.once(
          "Some DataNodes have no working DoubleR agent. Their blocks are read whole, so repairs"
              + " and degraded reads may cross racks more. Install DoubleR on every DataNode.");
    }
  }
}

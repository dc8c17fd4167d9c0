package org.doubler.repair;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.doubler.wire.Replica;

/**
 * Nodes that lately held up a repair. While others can do the work, the next repairs need not wait
 * to find that out again.
 */
public final class SlowNodes {
  static final Duration REMEMBERED = Duration.ofMinutes(1);

  /** For a site that gives every helper the whole timeout. */
  static final SlowNodes NEVER = new SlowNodes(Integer.MAX_VALUE, () -> 0);

  private final int stallMillis;
  private final LongSupplier clockMillis;
  private final RecentNodes nodes;

  /** A node is slow if it sends less than a round in {@code stallMillis}. */
  public SlowNodes(int stallMillis, LongSupplier clockMillis) {
    this.stallMillis = stallMillis;
    this.clockMillis = clockMillis;
    nodes = new RecentNodes(REMEMBERED, clockMillis);
  }

  public int stallMillis() {
    return stallMillis;
  }

  long nowMillis() {
    return clockMillis.getAsLong();
  }

  void add(Replica replica) {
    nodes.add(replica);
  }

  boolean contains(Replica replica) {
    return nodes.contains(replica);
  }
}

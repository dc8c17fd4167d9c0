package org.doubler.repair;

import java.util.Arrays;
import org.doubler.engine.Code;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;

/** The yardstick for what layering saves. */
public final class DirectCost {
  private DirectCost() {}

  /**
   * The least that crosses racks when a target in {@code rack} fetches {@code k} whole survivors:
   * it takes those of its own rack, then the shortest, and none past the end of what it rebuilds.
   */
  public static long crossRackBytes(Stripe stripe, int[] wanted, String rack) {
    int k = Code.named(stripe.code()).k();
    long longest = Arrays.stream(wanted).mapToLong(stripe::length).max().orElse(0);
    long[] costs = new long[stripe.blocks()];
    Arrays.setAll(costs, block -> block < k && stripe.length(block) == 0 ? 0 : Long.MAX_VALUE);
    for (Replica survivor : stripe.survivors()) {
      int block = survivor.index();
      long cost = survivor.rack().equals(rack) ? 0 : Math.min(longest, stripe.length(block));
      costs[block] = Math.min(costs[block], cost);
    }
    return Arrays.stream(costs).filter(cost -> cost != Long.MAX_VALUE).sorted().limit(k).sum();
  }
}

package org.doubler.namenode;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Hadoop leaves a node out of a task's sources while repairs are queued for it. In a long recovery
 * the dead node's neighbours always have a queue, and they are the cheapest helpers. So a repair
 * that would cost more without such a node waits for its queue to drain.
 */
final class BusyHelpers {
  /** Hadoop's default for giving up on a queued task. A queue that lasts longer may never drain. */
  static final Duration PATIENCE = Duration.ofMinutes(5);

  /** Hadoop picks a batch's sources first, so a queue that has only just drained still counted. */
  static final Duration LAG = Duration.ofSeconds(1);

  /** A node that nobody has asked about for this long was busy in some earlier recovery. */
  static final Duration UNSEEN = Duration.ofMinutes(10);

  private final Map<String, Spell> busyNodes = new HashMap<>();
  private final LongSupplier clockMillis;

  BusyHelpers(LongSupplier clockMillis) {
    this.clockMillis = clockMillis;
  }

  /** Tell it of idle helpers too, since that is how it learns that a queue has drained. */
  synchronized boolean isWorthWaitingFor(String node, boolean isBusy) {
    long now = clockMillis.getAsLong();
    Spell spell = busyNodes.get(node);
    if (spell != null && now >= spell.endMillis) {
      busyNodes.remove(node);
      spell = null;
    }
    if (isBusy) {
      spell = busyNodes.computeIfAbsent(node, unseen -> new Spell(now));
      spell.endMillis = now + UNSEEN.toMillis();
    } else if (spell != null) {
      spell.endMillis = Math.min(spell.endMillis, now + LAG.toMillis());
    }
    return spell != null && now - spell.startMillis < PATIENCE.toMillis();
  }

  /** A time for which a node counts as busy. */
  private static final class Spell {
    final long startMillis;
    long endMillis;

    Spell(long startMillis) {
      this.startMillis = startMillis;
    }
  }
}

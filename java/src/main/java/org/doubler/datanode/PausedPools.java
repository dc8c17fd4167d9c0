package org.doubler.datanode;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.Time;
import org.doubler.config.Warnings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What each block pool's RaidNode last said of the switch that {@code pause} throws. */
final class PausedPools {
  private static final Logger LOG = LoggerFactory.getLogger(PausedPools.class);

  private final long patienceMillis;
  private final Map<String, Boolean> paused = new HashMap<>();
  private final Map<String, Long> awaitedUntilMillis = new HashMap<>();

  /** {@code patienceMillis} is how long repairs may wait, in all, for a pool's first answer. */
  PausedPools(long patienceMillis) {
    this.patienceMillis = patienceMillis;
  }

  /** Tells whether it changes what {@link #isPaused} says. */
  synchronized boolean hear(String pool, boolean isPaused) {
    boolean isNews = isPaused(pool) != isPaused;
    if (isNews) {
      LOG.info("DoubleR is {} for {}", isPaused ? "paused" : "resumed", pool);
    }
    paused.put(pool, isPaused);
    notifyAll();
    return isNews;
  }

  /** No switch can reach this node. A pause stands, as when the plugin is being uninstalled. */
  synchronized void hearOfNoRaidNode(String pool) {
    paused.putIfAbsent(pool, false);
    notifyAll();
  }

  synchronized boolean isPaused(String pool) {
    return paused.getOrDefault(pool, false);
  }

  /** A node that has just started may be given a repair before it knows. In doubt, it may not. */
  synchronized boolean mayRepair(String pool) {
    long deadline = awaitedUntilMillis.computeIfAbsent(pool, any -> now() + patienceMillis);
    try {
      while (!paused.containsKey(pool) && now() < deadline) {
        TimeUnit.MILLISECONDS.timedWait(this, deadline - now());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
    if (!paused.containsKey(pool)) {
      Warnings.once(
          "DoubleR leaves the repairs of " + pool + " to Hadoop until its RaidNode answers.");
    }
    return !paused.getOrDefault(pool, true);
  }

  private static long now() {
    return Time.monotonicNow();
  }
}

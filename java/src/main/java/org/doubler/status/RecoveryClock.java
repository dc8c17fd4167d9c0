package org.doubler.status;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Follows recoveries from counts of degraded stripes alone, so that Hadoop's own repairs count too.
 * It serves one thread at a time.
 */
public final class RecoveryClock {
  /** Longer than a repair of one large block, since those of a dead node end in waves. */
  private static final int RATE_HEARTBEATS = 40;

  /** The two layouts notice a loss some moments apart. */
  private static final int QUIET_HEARTBEATS = 3;

  private final long heartbeatMillis;

  /** Times, each with what was done by then. They are at least a heartbeat apart. */
  private final Deque<long[]> marks = new ArrayDeque<>();

  private boolean isUnderWay;
  private long beganMillis;
  private long endedMillis;
  private long stirredMillis;
  private long done;
  private long lastLeft;
  private long lastLost;

  public RecoveryClock(long heartbeatMillis, long nowMillis) {
    this.heartbeatMillis = heartbeatMillis;
    stirredMillis = nowMillis;
  }

  /** {@code mayGrow}: a node is silent or has just died, or not all stripes have been seen. */
  public Recovery look(long nowMillis, long left, long lost, boolean mayGrow) {
    if (left > 0 && !isUnderWay) {
      isUnderWay = true;
      beganMillis = nowMillis;
      done = 0;
      marks.clear();
    }
    if (left > 0 || lastLeft > 0) {
      endedMillis = nowMillis;
    }
    // One that has become lost is no longer left, but it is not done either.
    done += Math.max(0, lastLeft - left - Math.max(0, lost - lastLost));
    lastLeft = left;
    lastLost = lost;
    if (left > 0 || mayGrow) {
      stirredMillis = nowMillis;
    }
    boolean isAtRest = nowMillis - stirredMillis >= QUIET_HEARTBEATS * heartbeatMillis;
    isUnderWay &= !isAtRest;
    return new Recovery(
        done, left, endedMillis - beganMillis, left > 0 ? rate(nowMillis) : 0, isAtRest);
  }

  private double rate(long nowMillis) {
    if (marks.isEmpty() || nowMillis - marks.getLast()[0] >= heartbeatMillis) {
      marks.add(new long[] {nowMillis, done});
    }
    if (marks.size() > RATE_HEARTBEATS) {
      marks.removeFirst();
    }
    long[] oldest = marks.getFirst();
    return (done - oldest[1]) * 1000.0 / Math.max(heartbeatMillis, nowMillis - oldest[0]);
  }
}

package org.doubler.regroup;

import java.io.InterruptedIOException;
import org.doubler.shell.Clock;

/** Lets moves begin: no faster than the bandwidth allows, and none once it is shut. */
final class Gate {
  private static final long LONGEST_PAUSE_MILLIS = 200;

  private final Clock clock;
  private final long bytesPerSecond;
  private long deadlineMillis;
  private double paidUntilMillis;
  private boolean wasShut;
  private int copiesInDoubt;

  Gate(Clock clock, long bytesPerSecond, long deadlineMillis) {
    this.clock = clock;
    this.bytesPerSecond = bytesPerSecond;
    this.deadlineMillis = deadlineMillis;
    paidUntilMillis = clock.nowMillis();
  }

  /** Waits until all earlier bytes have had their time, or the gate shuts. Idling earns nothing. */
  void awaitTurn(long bytes) throws InterruptedIOException {
    long turnMillis = reserve(bytes);
    for (long left = turnMillis - clock.nowMillis();
        left > 0 && !isShut();
        left = turnMillis - clock.nowMillis()) {
      clock.pause(Math.min(left, LONGEST_PAUSE_MILLIS));
    }
  }

  private synchronized long reserve(long bytes) {
    double turnMillis = Math.max(paidUntilMillis, (double) clock.nowMillis());
    paidUntilMillis = turnMillis + 1000.0 * bytes / bytesPerSecond;
    return (long) turnMillis;
  }

  /** False if it is shut. Else a copy is in doubt until {@link #leave}. */
  synchronized boolean enter() {
    if (isShut()) {
      return false;
    }
    copiesInDoubt++;
    return true;
  }

  /** The NameNode knows of the copy, or it will never be made. */
  synchronized void leave() {
    copiesInDoubt--;
  }

  synchronized void extend(long millis) {
    deadlineMillis += millis;
  }

  synchronized void shut() {
    wasShut = true;
  }

  synchronized boolean isShut() {
    return wasShut || clock.nowMillis() >= deadlineMillis;
  }

  synchronized boolean isAnyCopyInDoubt() {
    return copiesInDoubt > 0;
  }
}

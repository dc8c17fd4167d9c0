package org.doubler.status;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class RecoveryClockTest {
  private final RecoveryClock clock = new RecoveryClock(1000, 0);

  private Recovery at(long second, long left) {
    return clock.look(1000 * second, left, 0, false);
  }

  @Test
  void theEndIsEstimatedFromTheRecentRate() {
    assertFalse(at(10, 10_000).secondsLeft().isPresent());
    Recovery seen = null;
    for (int second = 1; second <= 100; second++) {
      seen = at(10 + second, second <= 50 ? 10_000 - 100 * second : 5500 - 10 * second);
    }
    assertEquals(5500, seen.done);
    assertEquals(450, seen.secondsLeft().getAsLong());
  }

  @Test
  void aStallHasNoEnd() {
    at(10, 9);
    assertTrue(at(11, 5).secondsLeft().isPresent());
    for (int second = 12; second < 60; second++) {
      at(second, 5);
    }
    assertFalse(at(60, 5).secondsLeft().isPresent());
  }

  @Test
  void aSecondLossJoinsTheRecoveryAndALaterOneBeginsAnother() {
    at(10, 4);
    assertFalse(at(11, 0).isAtRest);
    at(12, 3);
    at(14, 0);
    Recovery over = at(30, 0);
    assertTrue(over.isAtRest);
    assertEquals(7, over.done);
    assertEquals(4000, over.elapsedMillis);
    assertEquals(0, at(40, 2).done);
  }

  @Test
  void whatBecomesLostIsNotDone() {
    at(10, 5);
    assertEquals(1, clock.look(11_000, 1, 3, false).done);
  }

  @Test
  void aSilentNodeIsNoRest() {
    assertFalse(clock.look(100_000, 0, 0, true).isAtRest);
    assertFalse(at(101, 0).isAtRest);
    assertTrue(at(104, 0).isAtRest);
  }
}

package org.doubler.namenode;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BusyHelpersTest {
  private final AtomicLong clockMillis = new AtomicLong();
  private final BusyHelpers helpers = new BusyHelpers(clockMillis::get);

  @Test
  void aQueueThatNeverDrainsHoldsNothingUpForLong() {
    assertTrue(helpers.isWorthWaitingFor("a", true));
    clockMillis.addAndGet(BusyHelpers.PATIENCE.toMillis());
    assertFalse(helpers.isWorthWaitingFor("a", true));
    assertTrue(helpers.isWorthWaitingFor("b", true));
  }

  @Test
  void aLaterRecoveryStartsAfresh() {
    assertTrue(helpers.isWorthWaitingFor("a", true));
    clockMillis.addAndGet(BusyHelpers.UNSEEN.toMillis());
    assertTrue(helpers.isWorthWaitingFor("a", true));

    clockMillis.addAndGet(BusyHelpers.PATIENCE.toMillis());
    assertFalse(helpers.isWorthWaitingFor("a", false));
    clockMillis.addAndGet(BusyHelpers.LAG.toMillis());
    assertTrue(helpers.isWorthWaitingFor("a", true));
  }

  @Test
  void aDrainedQueueCountsForAMomentAndThenStartsAfresh() {
    assertFalse(helpers.isWorthWaitingFor("a", false));
    assertTrue(helpers.isWorthWaitingFor("a", true));
    assertTrue(helpers.isWorthWaitingFor("a", false));
    clockMillis.addAndGet(BusyHelpers.LAG.toMillis());
    assertFalse(helpers.isWorthWaitingFor("a", false));

    clockMillis.addAndGet(BusyHelpers.PATIENCE.toMillis());
    assertTrue(helpers.isWorthWaitingFor("a", true));
  }
}

package org.doubler.chaos;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** One round of {@code make chaos}, and what makes any round replayable. */
class ShortCampaignTest {
  /** Its first round has a kill, a pause and a cut, and restarts the NameNode. */
  private static final long SEED = 11;

  @Test
  @Timeout(value = 8, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aRoundOfFaultsLosesNothingAndIsRepairedOnOurPath() {
    Tally tally = Campaign.run(SEED, 1);

    String rows = String.join("\n", tally.rows());
    assertEquals(1, tally.get(Tally.Section.FAULTS, "NameNode restarted"), rows);
    assertTrue(tally.total(Tally.Section.FAULTS) >= 10, rows);
    assertTrue(tally.total(Tally.Section.OPERATIONS) > 0, rows);
    for (String counter :
        new String[] {"LayeredRepairs", "RaidStripesEncoded", "RaidBlocksRebuilt"}) {
      assertTrue(tally.get(Tally.Section.AGENTS, counter) > 0, counter + " in\n" + rows);
    }
  }

  @Test
  void theScheduleFollowsFromTheSeedAndTheRound() {
    assertEquals(new Round(7, 3).toString(), new Round(7, 3).toString());
    assertNotEquals(new Round(7, 3).toString(), new Round(8, 3).toString());
    assertNotEquals(new Round(7, 3).toString(), new Round(7, 4).toString());
  }
}

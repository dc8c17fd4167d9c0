package org.doubler.datanode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.test.LambdaTestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PausedPoolsTest {
  private final PausedPools pools = new PausedPools(TimeUnit.HOURS.toMillis(1));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRepairThatComesBeforeTheFirstAnswerWaitsForIt(boolean paused) throws Exception {
    FutureTask<Boolean> repair = new FutureTask<>(() -> pools.mayRepair("a"));
    Thread thread = new Thread(repair);
    thread.start();
    LambdaTestUtils.await(60_000, 5, () -> thread.getState() == Thread.State.TIMED_WAITING);
    pools.hear("another", !paused);
    pools.hear("a", paused);
    assertEquals(!paused, repair.get(1, TimeUnit.MINUTES));
  }

  @Test
  void hadoopRepairsUntilAnAnswerComes() {
    PausedPools impatient = new PausedPools(1);
    assertFalse(impatient.mayRepair("a"));
    impatient.hear("a", false);
    assertTrue(impatient.mayRepair("a"));
  }

  @Test
  void aNameNodeWithoutThePluginNeitherPausesNorResumes() {
    pools.hear("paused", true);
    pools.hearOfNoRaidNode("paused");
    pools.hearOfNoRaidNode("new");
    assertFalse(pools.mayRepair("paused"));
    assertTrue(pools.mayRepair("new"));
  }
}

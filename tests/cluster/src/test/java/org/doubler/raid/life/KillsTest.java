package org.doubler.raid.life;

import java.io.IOException;
import org.doubler.lab.Lab;
import org.doubler.model.Step;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every step, with separate processes that get SIGKILL. */
@Tag("campaign")
class KillsTest extends Crashes {
  KillsTest() throws IOException {
    super(Lab.racks(3, 4).separateProcesses());
  }

  @ParameterizedTest
  @EnumSource
  void theNameNodeIsKilled(Step step) throws IOException {
    crashAt(step, true);
  }

  @ParameterizedTest
  @EnumSource
  void anAgentIsKilled(Step step) throws IOException {
    crashAt(step, false);
  }
}

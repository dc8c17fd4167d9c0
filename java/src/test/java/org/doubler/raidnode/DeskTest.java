package org.doubler.raidnode;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.doubler.control.Outcome;
import org.doubler.control.Poll;
import org.junit.jupiter.api.Test;

class DeskTest {
  private static Poll telling(List<Outcome> outcomes) {
    return new Poll(1, 1, emptyList(), true, outcomes, emptyList());
  }

  @Test
  void callsBackSoonOnlyAnAgentThatHasJustEndedATask() {
    assertEquals(300, Desk.pauseAfter(telling(emptyList()), 300));
    assertEquals(10, Desk.pauseAfter(telling(singletonList(Outcome.failure(7, "no room"))), 300));
  }
}

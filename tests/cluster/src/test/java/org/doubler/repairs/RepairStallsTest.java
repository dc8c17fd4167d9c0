package org.doubler.repairs;

import static java.util.Collections.singleton;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Await;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Nodes fall silent during a repair. Only here is the timeout short enough to pass. */
class RepairStallsTest extends OneLostBlock {
  RepairStallsTest() throws IOException {
    super("4s");
  }

  @Test
  void aStalledHelperThatWakesDuringTheNextRepairHarmsNeither() throws IOException {
    Host helper = inRole(Role.RELAYERS_HELPER).node().host();
    Fault stall = lab.network().stall((from, to) -> from.equals(helper), 2 * STRIP);
    Recovery.from(lab, lost.node()).assertLayered();
    assertTrue(stall.hasStruck());

    Node second = inRole(Role.RELAYER).node();
    Recovery next = new Recovery(lab, singleton(second));
    Fault pause = lab.network().stall(ACROSS_RACKS, STRIP);
    lab.lose(second);
    pause.awaitStrike();
    stall.release();
    pause.release();
    next.await().assertLayered();
  }

  @Test
  @Tag("every-hadoop")
  void whenNoPlanIsLeftHadoopsOwnRepairRuns() throws IOException {
    Recovery recovery = new Recovery(lab, singleton(lost.node()));
    Counters before = lab.agentCounters();
    Fault stall = lab.network().stall(ACROSS_RACKS, 4 * STRIP);
    lab.lose(lost.node());
    Await.until("a fallback", () -> lab.agentCounters().since(before).total("Fallbacks") == 1);
    stall.release();

    // Hadoop's task would fail too, had our temporary replica stayed. A retry would be layered.
    assertEquals(0, recovery.await().agents().total("BlocksRebuilt"));
  }
}

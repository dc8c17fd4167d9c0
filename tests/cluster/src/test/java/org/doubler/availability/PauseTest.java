package org.doubler.availability;

import static org.doubler.availability.BothLayouts.STRIPE;
import static org.doubler.availability.BothLayouts.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One cluster before, during and after a pause. */
@Tag("slow")
class PauseTest {
  private Lab lab;
  private Shell shell;
  private Content striped;
  private Content encoded;

  @Test
  void aPauseStopsOnlyWhatHdfsCanDoWithoutAndOutlastsRestarts() throws IOException {
    try (Lab started = BothLayouts.lab().start()) {
      lab = started;
      shell = new Shell(lab.client());
      striped = BothLayouts.writeStriped(lab, "/striped");
      encoded = BothLayouts.writeEncoded(lab, "/cold/encoded", 1);
      assertSays(new Shell(lab.client().as("ann")).run(1, "pause"), "only the superuser");
      assertFalse(shell.fsckSaysPaused());

      Content caught = pauseInTheMiddleOfEncoding();
      Content fresh = BothLayouts.writeReplicated(lab, "/cold/fresh", STRIPE);
      assertSays(shell.run(1, "raid", fresh.path()), "encoding is paused");
      lab.restartAll();
      assertTrue(new Shell(lab.client().as("ann")).fsckSaysPaused());
      assertEquals(1, lab.raid().metric("Paused"));
      loseANodeWhilePaused();
      assertEquals(3, lab.admin().getFileStatus(new Path(caught.path())).getReplication());
      assertEquals(0, lab.raid().stripes(fresh.path()).size());

      assertFalse(shell.turn("resume").get("paused").getAsBoolean());
      lab.raid().awaitEncoded("/cold");
      assertEquals(0, lab.raid().metric("Paused"));
      BothLayouts.loseAndRepair(lab, striped, encoded);
      BothLayouts.verify(lab.admin(), caught, fresh);
    }
  }

  private Content pauseInTheMiddleOfEncoding() throws IOException {
    Content file = BothLayouts.writeReplicated(lab, "/warm/caught", STRIPE).at("/cold/caught");
    try (Fault stall = lab.network().stall((from, to) -> to.rack() != Host.NO_RACK, 0)) {
      lab.admin().rename(new Path("/warm/caught"), new Path(file.path()));
      stall.awaitStrike();
      assertEquals(9, shell.turn("pause").get("nodes_heard").getAsInt());
    }
    Await.until("the draft to end", () -> lab.raid().census().drafts().isEmpty());
    lab.raid().awaitSettled();
    return file;
  }

  private void loseANodeWhilePaused() throws IOException {
    Node reader = lab.raid().blocks(encoded.path()).get(0).replica().node();
    Counters before = lab.agentCounters();
    lab.kill(reader);
    encoded.verify(lab.client().connect());
    BothLayouts.awaitCount(lab, before, "RaidDegradedReads");
    lab.restart(reader);

    Node victim = BothLayouts.holderOfBoth(lab, striped, encoded);
    lab.lose(victim);
    BothLayouts.awaitHealthy(lab);
    BothLayouts.awaitCount(lab, before, "RaidBlocksRebuilt");
    Counters during = lab.agentCounters().since(before);
    assertTrue(during.total("PausedRepairs") > 0);
    assertEquals(0, during.total("LayeredRepairs") + during.total("Fallbacks"));
    BothLayouts.verify(lab.admin(), striped, encoded);
    lab.restart(victim);
    lab.awaitSettled();
    lab.raid().awaitSettled();
  }
}

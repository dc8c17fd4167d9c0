package org.doubler.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A node's loss in both layouts, with each daemon and client in a process of its own. {@code make
 * test-release} points the lab at an installed Hadoop home, and at each version of Java.
 */
@Tag("slow")
class InstalledTest {
  @Test
  void aNodeIsLostAndRecovered() throws IOException {
    try (Lab lab =
        Lab.racks(3, 2).policies(RaidPolicy.of("/cold", "RS(3,2,3)")).separateProcesses().start()) {
      Content striped =
          lab.write("/striped/file", Policies.RS_3_2, 4 * Policies.RS_3_2_GROUP_BYTES);
      Content cold = lab.raid().write("/cold/file", 2 * Lab.BLOCK_BYTES);
      lab.raid().awaitEncoded("/cold");
      lab.raid().awaitSettled();
      Node victim = lab.raid().stripes().get(0).member(0).node();
      boolean holdsStriped =
          lab.groups("/striped").stream().anyMatch(group -> group.replicaOn(victim).isPresent());

      lab.kill(victim);
      for (Content file : Arrays.asList(striped, cold)) {
        lab.client().run(ClientProgram.class, "read", file.path(), "0", "" + file.length());
      }
      lab.declareDead(victim);
      lab.awaitHealthy("/striped");
      lab.raid().awaitHealthy();
      if (!holdsStriped) {
        Recovery.from(lab, lab.groups("/striped").get(0).replica(0).node()).assertLayered();
      }

      Await.until(
          "the agents' counts",
          () ->
              lab.agentCounters().total("LayeredRepairs") > 0
                  && lab.agentCounters().total("RaidBlocksRebuilt") > 0);
      assertTrue(lab.agentCounters().total("RaidDegradedReads") > 0);
      assertEquals(0, lab.agentCounters().total("Fallbacks"));
      striped.verify(lab.admin());
      cold.verify(lab.admin());
    }
  }
}

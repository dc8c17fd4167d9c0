package org.doubler.acceptance;

import static java.util.Collections.singleton;
import static org.doubler.acceptance.Policies.RS_6_3;
import static org.doubler.acceptance.Policies.RS_6_3_GROUP_BYTES;
import static org.doubler.lab.Lab.CELL_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The middle of a rolling install: half of the DataNodes have no jar. */
@Tag("slow")
class HalfInstalledTest {
  @Test
  void hdfsStartsWarnsOnceAndRepairs() throws Exception {
    try (Lab lab =
        Lab.racks(3, 4).installOnNodes(HalfInstalledTest::install).separateProcesses().start()) {
      assertEquals(6, lab.agentCounters().nodeCount());
      // Enough groups that some relayer is all but sure to be a stock node.
      Content file = lab.write("/file", RS_6_3, 16 * RS_6_3_GROUP_BYTES);

      // Its blocks go to nodes with agents, which then look for relayers in the other racks.
      Node victim = lab.node(1, 4);
      Recovery recovery = new Recovery(lab, singleton(victim));
      lab.kill(victim);
      FileSystem reader = lab.client().inRack(1).connect();
      for (BlockGroup group : recovery.damagedGroups()) {
        int index = group.replicaOn(victim).get().index();
        if (index < group.policy().getNumDataUnits()) {
          file.verifyRange(reader, group.fileOffsetOf(index), CELL_BYTES);
        }
      }
      lab.declareDead(victim);
      Counters agents = recovery.await().agents();
      assertEquals(
          recovery.lostBlocks(), agents.total("LayeredRepairs") + agents.total("Fallbacks"));

      // These blocks go to nodes without agents.
      Recovery.from(lab, lab.node(3, 1));

      assertTrue(HadoopTools.verifyEc(lab, "/file"));
      file.verify(lab.admin());
      int warned = 0;
      for (Node node : lab.nodes()) {
        List<String> warnings = node.log().doublerWarnings();
        assertTrue(warnings.size() <= 1, node + " warned more than once: " + warnings);
        warned += warnings.size();
      }
      assertNotEquals(0, warned, "no agent told of the nodes without one");
    }
  }

  /** Three agents in rack 1, two in rack 2, and one in rack 3. */
  private static Install install(Node node) {
    return node.number() <= 4 - node.rack() ? Install.FULL : Install.CORE_SITE_ONLY;
  }
}

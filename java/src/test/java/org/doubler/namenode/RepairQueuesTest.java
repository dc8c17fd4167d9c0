package org.doubler.namenode;

import static org.doubler.namenode.SimulatedCluster.RS_10_4;
import static org.doubler.namenode.SimulatedCluster.RS_6_3;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.doubler.namenode.SimulatedCluster.Mode;
import org.junit.jupiter.api.Test;

/** A node dies with many more blocks than the NameNode schedules at once. */
class RepairQueuesTest extends OnSimulatedCluster {
  /** Gives the number of blocks lost. */
  private static int loseANodeOf(ErasureCodingPolicy policy, int racks, int groups)
      throws Exception {
    cluster.reset(Mode.GROUPING_ON, racks(racks, 5));
    for (int i = 0; i < groups; i++) {
      cluster.write(policy).done();
    }
    SimulatedNode victim = cluster.nodesIn("/r0").get(0);
    victim.kill();
    return victim.blocks.size();
  }

  @Test
  void busyHelpersDoNotRaiseTheCost() throws Exception {
    int lost = loseANodeOf(RS_10_4, 4, 160);
    cluster.settle();
    assertEquals(Collections.nCopies(lost, 2), cluster.repairCosts);
  }

  @Test
  void theDeadNodesRackGetsNoEndlessQueue() throws Exception {
    int lost = loseANodeOf(RS_6_3, 3, 600);
    for (int round = 0; round < 40; round++) {
      BlockManagerTestUtil.getComputedDatanodeWork(cluster.blockManager());
    }
    BlockManagerTestUtil.updateState(cluster.blockManager());
    long queued = cluster.blockManager().getPendingReconstructionBlocksCount();
    // Each of four neighbours may have just under 16, and then be given a whole batch of 28.
    assertTrue(queued <= 4 * (15 + 28) && queued < lost, queued + " of " + lost + " are queued");

    cluster.settle();
    assertEquals(Collections.nCopies(lost, 2), cluster.repairCosts);
  }
}

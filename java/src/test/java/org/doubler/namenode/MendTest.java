package org.doubler.namenode;

import static org.doubler.namenode.SimulatedCluster.Mode.GROUPING_OFF;
import static org.doubler.namenode.SimulatedCluster.Mode.GROUPING_ON;
import static org.doubler.namenode.SimulatedCluster.Mode.HADOOP;
import static org.doubler.namenode.SimulatedCluster.RS_6_3;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.doubler.namenode.SimulatedCluster.Mode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which whole groups move, and where to. */
class MendTest extends OnSimulatedCluster {
  @ParameterizedTest
  @CsvSource({
    // mode       racks               cells  before      after               copies
    "GROUPING_OFF, 5+5+5,             6,     4+3+2,      3+3+3,              1",
    "GROUPING_ON,  5+5+5,             6,     5+2+2,      3+3+3,              2",
    "GROUPING_ON,  5+5+5+5+5,         6,     4+3+2,      3+3+3,              1",
    "GROUPING_OFF, 5+5+5+5+5,         6,     4+3+2,      3+3+2+1,            1",
    "GROUPING_ON,  9+3+3+3+3,         6,     9,          3+3+3,              6",
    "GROUPING_OFF, 9+4+4+4+1+1+1+1+1, 6,     9,          1+1+1+1+1+1+1+1+1,  8",
    "GROUPING_OFF, 5+5+5,             1,     4,          2+1+1,              2",
    "GROUPING_OFF, 5+5+5,             3,     4+1+1,      3+2+1,              1",
    // Safe, but neither flat nor grouped.
    "GROUPING_OFF, 4+4+4+4+4+4+4,     6,     2+2+2+2+1,  2+2+1+1+1+1+1,      2",
    "GROUPING_ON,  4+4+4+4+4+4+4,     6,     2+2+2+2+1,  2+2+2+2+1,          0",
    // Flat until a rack came back. No rack is large enough to tell that from a grouped write.
    "GROUPING_OFF, 2+2+2+2+1+1,       6,     2+2+2+2+1,  2+2+2+1+1+1,        1",
    "GROUPING_ON,  2+2+2+2+1+1,       6,     2+2+2+2+1,  2+2+2+2+1,          0",
    "GROUPING_OFF, 3+2+2+1+1+1,       6,     3+2+2+1+1,  3+2+2+1+1,          0",
    // The cluster cannot make these safe, so they end as Hadoop leaves them.
    "GROUPING_ON,  9+9,               6,     7+2,        7+2,                0",
    "GROUPING_ON,  9+9,               6,     9,          8+1,                1",
    "GROUPING_ON,  6+6+2,             6,     5+2+2,      5+2+2,              0",
    "GROUPING_ON,  9,                 6,     9,          9,                  0",
    // Safe for RS-6-3, which is the only enabled policy.
    "GROUPING_OFF, 5+5+5,             2,     3+1+1,      3+1+1,              0",
    "GROUPING_OFF, 5+5,               1,     3+1,        3+1,                0",
  })
  void mendsWithTheFewestCopies(
      Mode mode, String racks, int cells, String before, String after, int copies)
      throws Exception {
    cluster.reset(mode, counts(racks));
    SimulatedGroup group = cluster.write(RS_6_3).cells(cells).laidOut(counts(before)).done();
    cluster.settle();
    assertEquals(after, group.layout());
    assertEquals(copies, cluster.copies);
    assertEquals(0, cluster.repairCosts.size());
  }

  @Test
  void aMoveByTheBalancerIsMended() throws Exception {
    cluster.reset(GROUPING_ON, racks(3, 4));
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(3, 3, 3).done();
    cluster.nodesIn("/r1").get(3).receive(group.block(0), group.holder(0));
    cluster.settle();
    assertEquals("3+3+3", group.layout());
    assertEquals(1, cluster.copies);
  }

  @Test
  void nineBlocksAndATargetAreNotTakenForAPolicyOfTen() throws Exception {
    cluster.reset(GROUPING_ON, racks(5, 5));
    cluster.addPolicy(6, 4);
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(4, 3, 2).done();
    cluster.settle();
    assertEquals("3+3+3", group.layout());
    assertEquals(1, cluster.copies);
  }

  @Test
  void aSpareNodeThatIsFullOrOfAnotherTypeIsNoReasonToWait() throws Exception {
    cluster.reset(GROUPING_ON, 4, 4, 3);
    cluster.addNodes("/r2", 1, StorageType.ARCHIVE);
    cluster.nodesIn("/r2").get(2).freeBytes = 0;
    cluster.heartbeats();
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(4, 3, 2).done();
    cluster.settle();
    assertEquals("4+3+2", group.layout());
  }

  @Test
  void blocksDoNotCircleWhileTheOnlyEmptyRackIsFull() throws Exception {
    cluster.reset(GROUPING_OFF, racks(6, 4));
    cluster.nodesIn("/r5").forEach(node -> node.freeBytes = 0);
    cluster.heartbeats();
    cluster.write(RS_6_3).laidOut(2, 2, 2, 2, 1).done();
    cluster.runUntilIdle();
    assertEquals(0, cluster.copies);
  }

  @Test
  void waitsForMaintenanceInTheCrowdedRack() throws Exception {
    cluster.reset(HADOOP, racks(3, 5));
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(4, 3, 2).done();
    List<SimulatedNode> resting = cluster.nodesIn("/r0").subList(0, 2);
    resting.forEach(cluster::startMaintenance);
    cluster.switchTo(GROUPING_ON);
    cluster.runUntilIdle();
    assertEquals(0, cluster.copies);
    resting.forEach(cluster::stopMaintenance);
    cluster.settle();
    assertEquals("3+3+3", group.layout());
  }

  @Test
  void aDecommissionInTheCrowdedRackEndsAndTheMendFollows() throws Exception {
    cluster.reset(HADOOP, 5, 3, 4);
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(5, 3, 1).done();
    SimulatedNode leaving = group.holder(0);
    cluster.decommission(Arrays.asList(leaving));
    cluster.switchTo(GROUPING_ON);
    cluster.settle();
    leaving.kill();
    cluster.settle();
    assertEquals("3+3+3", group.layout());
    assertEquals(2, cluster.copies);
  }

  @ParameterizedTest
  @ValueSource(strings = {"14", "7+7", "5+5+5", "4+4+4+4", "3+3+3+3+3", "2+2+2+2+2+2+2+2+2"})
  void installingAndSwitchingMoveNothingThatHadoopPlacedSafely(String racks) throws Exception {
    for (ErasureCodingPolicy policy : SimulatedCluster.SYSTEM_POLICIES) {
      cluster.reset(HADOOP, counts(racks));
      cluster.rpc().disableErasureCodingPolicy(RS_6_3.getName());
      List<SimulatedGroup> groups = new ArrayList<>();
      for (int cells = 1; cells <= policy.getNumDataUnits(); cells++) {
        groups.add(cluster.write(policy).cells(cells).done());
      }
      cluster.runUntilIdle();
      cluster.copies = 0;
      for (SimulatedGroup group : groups) {
        int fit = counts(racks).length * policy.getNumParityUnits();
        if (!group.survivesAnyRack() && group.indexes().size() <= fit) {
          cluster.rpc().delete(group.path, false);
        }
      }
      for (Mode mode : Arrays.asList(GROUPING_OFF, GROUPING_ON, GROUPING_OFF)) {
        cluster.switchTo(mode);
        cluster.runUntilIdle();
      }
      assertEquals(0, cluster.copies, policy.getName());
    }
  }

  @Test
  void hadoopAloneSpreadsGroupedBlocks() throws Exception {
    cluster.reset(GROUPING_ON, racks(4, 3));
    SimulatedGroup group = cluster.write(RS_6_3).done();
    cluster.switchTo(HADOOP);
    cluster.runUntilIdle();
    assertEquals("3+3+2+1", group.layout());
  }
}

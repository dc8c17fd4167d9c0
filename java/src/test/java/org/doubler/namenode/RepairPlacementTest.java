package org.doubler.namenode;

import static java.util.Collections.singletonList;
import static org.doubler.namenode.SimulatedCluster.Mode.GROUPING_OFF;
import static org.doubler.namenode.SimulatedCluster.Mode.GROUPING_ON;
import static org.doubler.namenode.SimulatedCluster.RS_10_4;
import static org.doubler.namenode.SimulatedCluster.RS_3_2;
import static org.doubler.namenode.SimulatedCluster.RS_6_3;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.SystemErasureCodingPolicies;
import org.doubler.namenode.SimulatedCluster.Mode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RepairPlacementTest extends OnSimulatedCluster {
  @ParameterizedTest
  @CsvSource({
    "RS-6-3,  3, GROUPING_OFF, GROUPING_OFF, 3+3+3,             2",
    "RS-6-3,  4, GROUPING_OFF, GROUPING_OFF, 3+2+2+2,           2",
    "RS-6-3,  5, GROUPING_OFF, GROUPING_OFF, 2+2+2+2+1,         3",
    "RS-6-3,  6, GROUPING_OFF, GROUPING_OFF, 2+2+2+1+1+1,       3",
    "RS-6-3,  8, GROUPING_OFF, GROUPING_OFF, 2+1+1+1+1+1+1+1,   5",
    "RS-6-3,  9, GROUPING_OFF, GROUPING_OFF, 1+1+1+1+1+1+1+1+1, 6",
    "RS-6-3,  9, GROUPING_OFF, GROUPING_ON,  1+1+1+1+1+1+1+1+1, 6",
    "RS-6-3,  4, GROUPING_ON,  GROUPING_ON,  3+3+3,             2",
    "RS-6-3,  5, GROUPING_ON,  GROUPING_ON,  3+3+3,             2",
    "RS-6-3,  9, GROUPING_ON,  GROUPING_ON,  3+3+3,             2",
    "RS-6-3,  4, GROUPING_ON,  GROUPING_OFF, 3+3+3,             2",
    "RS-6-3,  9, GROUPING_ON,  GROUPING_OFF, 3+3+3,             2",
    "RS-10-4, 4, GROUPING_OFF, GROUPING_OFF, 4+4+3+3,           2",
    "RS-10-4, 4, GROUPING_ON,  GROUPING_ON,  4+4+3+3,           2",
    "RS-10-4, 7, GROUPING_ON,  GROUPING_ON,  4+4+3+3,           2",
    "RS-10-4, 7, GROUPING_ON,  GROUPING_OFF, 4+4+3+3,           2",
  })
  void aRepairKeepsTheLayoutWhicheverBlockIsLost(
      String name, int racks, Mode written, Mode repaired, String layout, int crossRackBlocks)
      throws Exception {
    cluster.reset(written, racks(racks, 5));
    SimulatedGroup group =
        cluster.write(SystemErasureCodingPolicies.getByName(name + "-1024k")).done();
    cluster.switchTo(repaired);
    for (int index : group.indexes()) {
      loseBlock(group, index);
      cluster.settle();
      assertEquals(layout, group.layout());
    }
    assertEquals(Collections.nCopies(group.indexes().size(), crossRackBlocks), cluster.repairCosts);
    assertEquals(0, cluster.copies);
  }

  private static void loseBlock(SimulatedGroup group, int index) throws Exception {
    group.holder(index).delete(group.block(index));
  }

  @ParameterizedTest
  @CsvSource({"GROUPING_ON, 3+3+3", "GROUPING_OFF, 2+2+2+2+1"})
  void everyThreeLossesAtOnceAreOneRepair(Mode mode, String layout) throws Exception {
    cluster.reset(mode, racks(5, 4));
    SimulatedGroup group = cluster.write(RS_6_3).done();
    for (int a = 0; a < 9; a++) {
      for (int b = 0; b < a; b++) {
        for (int c = 0; c < b; c++) {
          loseBlock(group, a);
          loseBlock(group, b);
          loseBlock(group, c);
          cluster.settle();
          assertEquals(layout, group.layout());
        }
      }
    }
    assertEquals(84, cluster.repairCosts.size());
    assertEquals(0, cluster.copies);
  }

  @Test
  void theFirstTargetIsBesideTheMostSurvivors() throws Exception {
    cluster.reset(GROUPING_ON, 3, 4, 4, 4, 4);
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(3, 3, 2, 1).done();
    kill(cluster.nodesIn("/r0").subList(0, 1));
    kill(cluster.nodesIn("/r3"));
    cluster.settle();
    // Beside two survivors it needs two other racks. In the new rack it would need three.
    assertEquals("3+3+2+1", group.layout());
    assertEquals(singletonList(2), cluster.repairCosts);
  }

  @Test
  void withNoSpareNodeABlockLeavesItsRackUntilTheNodeReturns() throws Exception {
    cluster.reset(GROUPING_ON, racks(5, 3));
    SimulatedGroup group = cluster.write(RS_6_3).done();
    List<SimulatedNode> before = group.holders();
    before.get(0).kill();
    cluster.settle();
    assertEquals("3+3+2+1", group.layout());
    before.get(0).start();
    cluster.settle();
    assertEquals(before, group.holders());
    assertEquals(0, cluster.copies);
  }

  @Test
  void aFlatGroupIsFlatAgainWhenItsOnlyNodeInARackReturns() throws Exception {
    cluster.reset(GROUPING_OFF, 1, 2, 2, 2, 2, 2, 2, 2, 2);
    SimulatedGroup group = cluster.write(RS_6_3).done();
    List<SimulatedNode> before = group.holders();
    kill(cluster.nodesIn("/r0"));
    cluster.settle();
    assertEquals("2+1+1+1+1+1+1+1", group.layout());
    cluster.nodesIn("/r0").get(0).start();
    cluster.settle();
    assertEquals(before, group.holders());
  }

  @ParameterizedTest
  @EnumSource(names = {"GROUPING_ON", "GROUPING_OFF"})
  void oneOfThreeRacksDiesAndReturns(Mode mode) throws Exception {
    cluster.reset(mode, 5, 5, 3);
    SimulatedGroup group = cluster.write(RS_6_3).done();
    List<SimulatedNode> before = group.holders();
    kill(cluster.nodesIn("/r2"));
    cluster.settle();
    assertEquals("5+4", group.layout());
    for (SimulatedNode node : cluster.nodesIn("/r2")) {
      node.start();
    }
    cluster.settle();
    assertEquals(before, group.holders());
  }

  @Test
  void goesOverTheCapRatherThanStayDegraded() throws Exception {
    cluster.reset(GROUPING_ON, 4, 4, 3);
    SimulatedGroup group = cluster.write(RS_6_3).done();
    cluster.nodesIn("/r2").get(0).kill();
    cluster.settle();
    assertEquals("4+3+2", group.layout());
    assertEquals(0, cluster.copies);
  }

  @ParameterizedTest
  @CsvSource({
    "GROUPING_ON,  4+4+4+4+4, 1, 3+3+3",
    "GROUPING_ON,  4+4+4+4+4, 4, 3+3+3",
    "GROUPING_ON,  3+3+3+3+3, 1, 3+3+2+1",
    "GROUPING_ON,  3+4+4,     1, 4+3+2",
    "GROUPING_ON,  3+5+5,     3, 5+4",
    "GROUPING_OFF, 3+5+5,     3, 5+4",
    "GROUPING_OFF, 4+4+4+4,   4, 3+3+3",
  })
  void decommissionEnds(Mode mode, String racks, int leaving, String layout) throws Exception {
    cluster.reset(GROUPING_ON, counts(racks));
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(3, 3, 3).done();
    cluster.switchTo(mode);
    cluster.decommission(cluster.nodesIn("/r0").subList(0, leaving));
    cluster.settle();
    assertEquals(layout, group.layout());
    assertEquals(Math.min(3, leaving), cluster.copies);
  }

  @Test
  void aLossDuringDecommissionKeepsTheGroupTogether() throws Exception {
    cluster.reset(GROUPING_ON, racks(6, 5));
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(3, 3, 3).done();
    cluster.decommission(cluster.nodesIn("/r0").subList(0, 2));
    cluster.nodesIn("/r1").get(0).kill();
    cluster.settle();
    assertEquals("3+3+3", group.layout());
  }

  @Test
  void aNodeInMaintenanceKeepsItsPlaceInTheRack() throws Exception {
    cluster.reset(GROUPING_ON, 3, 5, 5, 3);
    SimulatedGroup group = cluster.write(RS_6_3).laidOut(3, 3, 3).done();
    SimulatedNode resting = cluster.nodesIn("/r2").get(0);
    cluster.startMaintenance(resting);
    cluster.settle();
    cluster.nodesIn("/r0").get(0).kill();
    cluster.settle();
    cluster.stopMaintenance(resting);
    cluster.settle();
    assertEquals("{/r0=2, /r1=3, /r2=3, /r3=1}", group.racks().toString());
    assertEquals(0, cluster.copies);
  }

  @Test
  void moreNodesThanParityCanEnterMaintenance() throws Exception {
    cluster.reset(GROUPING_ON, racks(4, 4));
    SimulatedGroup group = cluster.write(RS_6_3).done();
    List<SimulatedNode> resting = group.holders().subList(0, 5);
    resting.forEach(cluster::startMaintenance);
    cluster.settle();
    assertEquals(2, cluster.copies);
    resting.forEach(cluster::stopMaintenance);
    cluster.settle();
    assertTrue(group.survivesAnyRack(), group.layout());
  }

  @Test
  void theFileTellsARepairFromAMendOfANarrowerPolicy() throws Exception {
    cluster.reset(GROUPING_ON, racks(6, 4));
    // Eight live blocks and one target could be either.
    cluster.addPolicy(6, 2);
    SimulatedGroup group = cluster.write(RS_6_3).done();
    loseBlock(group, 0);
    cluster.settle();
    assertEquals("3+3+3", group.layout());
  }

  @Test
  void aGroupInDoubtWhoseFileIsOnlyInASnapshotIsSpread() throws Exception {
    cluster.reset(GROUPING_ON, racks(6, 4));
    cluster.addPolicy(6, 2);
    SimulatedGroup group = cluster.write(RS_6_3).done();
    cluster.rpc().allowSnapshot("/files");
    cluster.rpc().createSnapshot("/files", "old");
    try {
      cluster.rpc().delete(group.path, false);
      loseBlock(group, 0);
      cluster.settle();
      assertEquals("3+3+2+1", group.layout());
    } finally {
      cluster.rpc().deleteSnapshot("/files", "old");
    }
  }

  @Test
  void aDisabledPolicyKeepsItsOwnCap() throws Exception {
    cluster.reset(GROUPING_ON, 2, 3, 2, 3);
    SimulatedGroup group = cluster.write(RS_3_2).laidOut(2, 2, 1).done();
    cluster.rpc().disableErasureCodingPolicy(RS_3_2.getName());
    kill(cluster.nodesIn("/r2"));
    cluster.settle();
    assertEquals("{/r0=2, /r1=2, /r3=1}", group.racks().toString());
  }

  @Test
  void shortGroupsSurviveAnyRackAfterRepair() throws Exception {
    cluster.reset(GROUPING_ON, racks(5, 5));
    for (ErasureCodingPolicy policy : new ErasureCodingPolicy[] {RS_3_2, RS_6_3, RS_10_4}) {
      for (int cells = 1; cells < policy.getNumDataUnits(); cells++) {
        SimulatedGroup group = cluster.write(policy).cells(cells).done();
        loseBlock(group, 0);
        cluster.settle();
        Map<String, Integer> racks = group.racks();
        assertTrue(group.survivesAnyRack(), policy.getName() + " " + racks);
      }
    }
    assertEquals(0, cluster.copies);
  }

  private static void kill(List<SimulatedNode> nodes) throws Exception {
    for (SimulatedNode node : nodes) {
      node.kill();
    }
  }
}

package org.doubler.namenode;

import static java.util.stream.Collectors.toList;
import static org.doubler.namenode.SimulatedCluster.Mode.GROUPING_OFF;
import static org.doubler.namenode.SimulatedCluster.Mode.GROUPING_ON;
import static org.doubler.namenode.SimulatedCluster.RS_3_2;
import static org.doubler.namenode.SimulatedCluster.RS_6_3;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.protocol.BlockType;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.protocol.SystemErasureCodingPolicies;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.util.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WritePlacementTest extends OnSimulatedCluster {
  private static final int WRITES = 10;

  @ParameterizedTest
  @CsvSource({
    "RS-6-3,  4+4+4+4+4,       3+3+3",
    "RS-10-4, 5+5+5+5+5+5,     4+4+3+3",
    "RS-3-2,  3+3+3+3+3,       2+2+1",
    "XOR-2-1, 2+2+2+2,         1+1+1",
    "RS-6-3,  9+1+2+3+1+4,     3+3+3",
    "RS-6-3,  2+2+2+2+2+2,     2+2+2+2+1",
    "RS-6-3,  6+6+2+1,         3+3+2+1",
    "RS-10-4, 4+4+4+2,         4+4+4+2",
    // Too few racks for the cap, so these are Hadoop's.
    "RS-6-3,  6+6,             5+4",
    "RS-10-4, 6+6+6,           5+5+4",
    "RS-6-3,  12,              9",
  })
  void groupingTakesTheFewestSafeRacks(String name, String racks, String layout) throws Exception {
    cluster.reset(GROUPING_ON, counts(racks));
    for (int i = 0; i < WRITES; i++) {
      ErasureCodingPolicy policy = SystemErasureCodingPolicies.getByName(name + "-1024k");
      assertEquals(layout, cluster.write(policy).done().layout());
    }
    cluster.settle();
    assertEquals(0, cluster.copies);
  }

  @ParameterizedTest
  @CsvSource({"4, 2, 2+2+2", "6, 2, 2+2+2+2", "5, 4, 3+3+3", "12, 4, 4+4+4+4", "3, 3, 3+3"})
  void groupsUserDefinedPolicies(int data, int parity, String layout) throws Exception {
    cluster.reset(GROUPING_ON, racks(6, 5));
    SimulatedGroup group = cluster.write(cluster.addPolicy(data, parity)).done();
    cluster.settle();
    assertEquals(layout, group.layout());
    assertEquals(0, cluster.copies);
  }

  @Test
  void policiesOfOneWidthShareTheSmallerCapUntilOneIsRemoved() throws Exception {
    cluster.reset(GROUPING_ON, racks(6, 4));
    ErasureCodingPolicy narrow = cluster.addPolicy(7, 2);
    assertEquals("2+2+2+2+1", cluster.write(narrow).done().layout());
    assertEquals("2+2+2+2+1", cluster.write(RS_6_3).done().layout());
    cluster.rpc().disableErasureCodingPolicy(narrow.getName());
    assertEquals("2+2+2+2+1", cluster.write(RS_6_3).done().layout());
    cluster.rpc().removeErasureCodingPolicy(narrow.getName());
    assertEquals("3+3+3", cluster.write(RS_6_3).done().layout());
  }

  @ParameterizedTest
  @CsvSource({"3, 3+3+3", "5, 2+2+2+2+1", "9, 1+1+1+1+1+1+1+1+1"})
  void withoutGroupingWritesAreHadoops(int racks, String layout) throws Exception {
    cluster.reset(GROUPING_OFF, racks(racks, 4));
    assertEquals(layout, cluster.write(RS_6_3).done().layout());
  }

  @ParameterizedTest
  @CsvSource({"5+5+5+5, false", "4+4+4+4+4+4+4+4+4, false", "2+2+2+2+2+2+2+2+2+2, true"})
  void shortGroupsAreSafeAsWrittenAndMoveOnlyOffSmallRacksWithoutGrouping(
      String racks, boolean areSpread) throws Exception {
    cluster.reset(GROUPING_ON, counts(racks));
    for (ErasureCodingPolicy policy : SimulatedCluster.SYSTEM_POLICIES) {
      for (int cells = 1; cells <= policy.getNumDataUnits(); cells++) {
        SimulatedGroup group = cluster.write(policy).cells(cells).done();
        assertTrue(group.survivesAnyRack(), group.layout());
      }
    }
    cluster.settle();
    assertEquals(0, cluster.copies);
    cluster.switchTo(GROUPING_OFF);
    cluster.settle();
    assertEquals(areSpread, cluster.copies > 0);
  }

  @Test
  void passesOverNodesThatHadoopWould() throws Exception {
    cluster.reset(GROUPING_ON, racks(8, 3));
    SimulatedNode full = cluster.nodesIn("/r0").get(0);
    SimulatedNode busy = cluster.nodesIn("/r1").get(0);
    SimulatedNode stale = cluster.nodesIn("/r2").get(0);
    SimulatedNode excluded = cluster.nodesIn("/r3").get(0);
    full.freeBytes = 0;
    busy.connections = 20;
    cluster.heartbeats();
    stale.descriptor().setLastUpdateMonotonic(Time.monotonicNow() - 601_000);
    cluster.decommission(cluster.nodesIn("/r4").subList(0, 1));
    for (int i = 0; i < WRITES; i++) {
      SimulatedGroup group =
          cluster.write(RS_6_3).excluding(Collections.singletonList(excluded)).done();
      assertEquals("{/r5=3, /r6=3, /r7=3}", group.racks().toString());
    }
  }

  @Test
  void usesStaleNodesWhenThereAreNoOthers() throws Exception {
    cluster.reset(GROUPING_ON, racks(3, 3));
    cluster.nodes().get(0).descriptor().setLastUpdateMonotonic(Time.monotonicNow() - 601_000);
    assertEquals("3+3+3", cluster.write(RS_6_3).done().layout());
  }

  @Test
  void followsTheStoragePolicyAndItsFallback() throws Exception {
    cluster.reset(GROUPING_ON, racks(5, 3));
    for (int rack = 2; rack < 6; rack++) {
      cluster.addNodes("/r" + rack, 3, StorageType.ARCHIVE);
    }
    for (int i = 0; i < WRITES; i++) {
      assertGroupedOn(StorageType.ARCHIVE, cluster.write(RS_6_3).storagePolicy("COLD").done());
      assertGroupedOn(StorageType.DISK, cluster.write(RS_6_3).storagePolicy("HOT").done());
      assertGroupedOn(StorageType.DISK, cluster.write(RS_6_3).storagePolicy("ALL_SSD").done());
    }
  }

  private static void assertGroupedOn(StorageType type, SimulatedGroup group) {
    assertEquals("3+3+3", group.layout());
    group.holders().forEach(node -> assertEquals(type, node.storage.getStorageType()));
  }

  @ParameterizedTest
  @CsvSource({
    // Four favored nodes leave five, which is also the width of RS-3-2.
    "2+2,     2+2,     3+3+3",
    "1,       1,       3+3+3",
    "5,       3,       3+3+3",
    "3+3+3,   3+3+3,   3+3+3",
    "3+1+1+1, 3+1+1+1, 3+2+2+2",
  })
  void keepsFavoredNodesUpToTheCap(String asked, String kept, String layout) throws Exception {
    cluster.reset(GROUPING_ON, racks(6, 5));
    SimulatedGroup group = cluster.write(RS_6_3).favoring(firstNodes(counts(asked))).done();
    assertEquals(layout, group.layout());
    assertTrue(group.holders().containsAll(firstNodes(counts(kept))));
  }

  private static List<SimulatedNode> firstNodes(int[] inEachRack) {
    List<SimulatedNode> nodes = new ArrayList<>();
    for (int rack = 0; rack < inEachRack.length; rack++) {
      nodes.addAll(cluster.nodesIn("/r" + rack).subList(0, inEachRack[rack]));
    }
    return nodes;
  }

  @Test
  void favoredNodesOnTooFewRacksAreHadoopsAffair() throws Exception {
    cluster.reset(GROUPING_ON, 6, 6);
    List<SimulatedNode> favored = firstNodes(new int[] {2, 2});
    assertTrue(cluster.write(RS_6_3).favoring(favored).done().holders().containsAll(favored));
  }

  @Test
  void aShortGroupOnFavoredNodesEndsSafe() throws Exception {
    cluster.reset(GROUPING_ON, racks(5, 4));
    SimulatedGroup group = cluster.write(RS_3_2).cells(2).favoring(firstNodes(counts("1"))).done();
    cluster.settle();
    assertTrue(group.survivesAnyRack());
  }

  @Test
  void avoidsTheWritersRackWhenAsked() throws Exception {
    cluster.reset(GROUPING_ON, racks(4, 3));
    for (int i = 0; i < WRITES; i++) {
      DatanodeStorageInfo[] targets =
          cluster
              .blockManager()
              .chooseTarget4NewBlock(
                  "/file",
                  9,
                  cluster.nodesIn("/r0").get(0).descriptor(),
                  new HashSet<>(),
                  1024,
                  null,
                  HdfsConstants.HOT_STORAGE_POLICY_ID,
                  BlockType.STRIPED,
                  RS_6_3,
                  EnumSet.of(AddBlockFlag.NO_LOCAL_RACK));
      List<String> racks = Arrays.stream(targets).map(TargetPlan::rackOf).collect(toList());
      assertEquals(9, racks.size());
      assertFalse(racks.contains("/r0"));
    }
  }

  @Test
  void aRackIsTheWholePathInADeepTopology(@TempDir File folder) throws Exception {
    // A NameNode never forgets the depth of its first node.
    try (SimulatedCluster deep = new SimulatedCluster(folder)) {
      deep.reset(GROUPING_ON);
      for (String rack : Arrays.asList("/a/r1", "/a/r10", "/b/r1", "/b/r10")) {
        deep.addNodes(rack, 4, StorageType.DISK);
      }
      SimulatedGroup group = deep.write(RS_6_3).done();
      group.holder(0).kill();
      deep.settle();
      assertEquals("3+3+3", group.layout());
    }
  }
}

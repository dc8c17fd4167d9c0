package org.doubler.namenode;

import static org.doubler.namenode.SimulatedCluster.Mode.GROUPING_ON;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.spy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.BlockType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicies;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.test.GenericTestUtils.LogCapturer;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** The policy as the Balancer and fsck load it, and when something beneath it breaks. */
class PlacementFailureTest extends OnSimulatedCluster {
  private Configuration conf;
  private NetworkTopology tree;

  @BeforeEach
  void fiveRacks() throws Exception {
    cluster.reset(GROUPING_ON, racks(5, 4));
    conf = new Configuration(cluster.conf());
    conf.setBoolean(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, false);
    tree = cluster.blockManager().getDatanodeManager().getNetworkTopology();
  }

  private BlockPlacementPolicy load(NetworkTopology topology) {
    return new BlockPlacementPolicies(conf, null, topology, null).getPolicy(BlockType.STRIPED);
  }

  private List<DatanodeStorageInfo> choose(
      BlockPlacementPolicy policy, int wanted, List<DatanodeStorageInfo> live) {
    return Arrays.asList(
        policy.chooseTarget(
            "/file",
            wanted,
            null,
            new ArrayList<>(live),
            false,
            new HashSet<>(),
            1 << 30,
            cluster.blockManager().getStoragePolicy("HOT"),
            null));
  }

  private static String layout(List<DatanodeStorageInfo> targets) {
    return RackCounts.of(TargetPlan.countByRack(targets).values()).toString();
  }

  @Test
  void loadsWithNeitherStatisticsNorTopology() {
    assertInstanceOf(StripedPlacementPolicy.class, load(null));
  }

  @Test
  void fsckIsToldWhatIsWrong() throws Exception {
    SimulatedGroup group = cluster.write(SimulatedCluster.RS_6_3).laidOut(4, 3, 2).done();
    DatanodeInfo[] copies = cluster.rpc().getBlockLocations(group.path, 0, 1).get(0).getLocations();
    BlockPlacementStatus status = load(tree).verifyBlockPlacement(copies, 9);
    assertFalse(status.isPlacementPolicySatisfied());
    assertEquals(
        "The group's blocks lie 4+3+2 in their racks, but a rack should hold at most 3, to survive"
            + " that rack's loss.",
        status.getErrorDescription());
  }

  @Test
  void aBadSettingLeavesGroupingOff() {
    conf.set(Settings.GROUPING.key(), "yes");
    assertEquals("2+2+2+2+1", layout(choose(load(tree), 9, new ArrayList<>())));
  }

  @Test
  void aFailureGivesHadoopsAnswerAndAWarning() {
    List<DatanodeStorageInfo> grouped = choose(load(tree), 9, new ArrayList<>());
    assertEquals("3+3+3", layout(grouped));
    // Hadoop's own policy never calls this method.
    NetworkTopology broken = spy(tree);
    doThrow(new NoSuchMethodError("changed")).when(broken).getDatanodesInRack(anyString());
    BlockPlacementPolicy policy = load(broken);
    LogCapturer log = LogCapturer.captureLogs(LoggerFactory.getLogger(Warnings.class));

    assertEquals("2+2+2+2+1", layout(choose(policy, 9, new ArrayList<>())));
    assertEquals(1, choose(policy, 1, grouped.subList(0, 8)).size());
    DatanodeInfo[] crowded =
        IntStream.of(0, 1, 2, 3, 4, 8, 12, 16, 17)
            .mapToObj(i -> cluster.nodes().get(i).descriptor())
            .toArray(DatanodeInfo[]::new);
    assertFalse(load(tree).verifyBlockPlacement(crowded, 9).isPlacementPolicySatisfied());
    assertTrue(policy.verifyBlockPlacement(crowded, 9).isPlacementPolicySatisfied());

    log.stopCapturing();
    for (String task : Arrays.asList("choose racks", "plan targets", "judge a group")) {
      assertTrue(log.getOutput().contains("could not " + task), log.getOutput());
    }
  }
}

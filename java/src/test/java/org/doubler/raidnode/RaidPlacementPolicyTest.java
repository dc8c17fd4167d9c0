package org.doubler.raidnode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.ReflectionUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** As the Balancer uses the class: with its configuration, and no NameNode. */
class RaidPlacementPolicyTest {
  private static DatanodeInfo node(int number, String rack) {
    DatanodeID id = new DatanodeID("127.0.0." + number, "host", "node" + number, 1, 0, 0, 0);
    return new DatanodeInfo.DatanodeInfoBuilder().setNodeID(id).setNetworkLocation(rack).build();
  }

  @ParameterizedTest
  @CsvSource({"cold,1,/a,true", "cold,1,/c,false", "cold,2,/c,true", "'',1,/c,true"})
  void withAPolicyASingleReplicaMovesOnlyWithinItsRack(
      String policies, int replicas, String targetRack, boolean movable) {
    Configuration conf = new Configuration(false);
    conf.set("dfs.doubler.policies", policies);
    RaidPlacementPolicy policy = ReflectionUtils.newInstance(RaidPlacementPolicy.class, conf);
    List<DatanodeInfo> locations =
        new ArrayList<>(Arrays.asList(node(1, "/a"), node(2, "/b")).subList(0, replicas));
    // As Hadoop's Dispatcher does.
    locations.add(node(3, targetRack));
    assertEquals(movable, policy.isMovable(locations, locations.get(0), node(3, targetRack)));
  }
}

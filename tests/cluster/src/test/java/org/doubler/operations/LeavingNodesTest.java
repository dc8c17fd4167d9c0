package org.doubler.operations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo.AdminStates;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.HostList;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Maintenance mode and decommission, from their start to each way that they can end. */
@Tag("slow")
class LeavingNodesTest extends BothLayouts {
  private static final Instant NEVER = Instant.ofEpochMilli(Long.MAX_VALUE);

  private final HostList hosts;

  LeavingNodesTest() throws IOException {
    // Only a node whose heartbeats expire keeps its blocks while it is in maintenance.
    super(Lab.racks(3, 4).heartbeatsExpireAfter(Duration.ofSeconds(4)), 6, 3);
    hosts = new HostList(lab);
  }

  @AfterEach
  @Override
  protected void reset() throws IOException {
    hosts.clear();
    super.reset();
  }

  private void enterMaintenance(Node node) throws IOException {
    hosts.maintain(node, NEVER);
    hosts.await(node, AdminStates.IN_MAINTENANCE);
  }

  private void assertHoldsNoMember(Node node) throws IOException {
    for (RaidStripe stripe : raid.stripes()) {
      assertFalse(stripe.memberOn(node).isPresent(), stripe.members().toString());
    }
  }

  @Test
  void aNodeInMaintenanceMayStopAndIsRepairedOnlyWhenThatExpires() throws IOException {
    Content striped = striped(1);
    Content cold = encoded(3);
    Node node = holderOfBoth(any -> true);
    Replica away = group().replicaOn(node).get();
    Traffic traffic = lab.network().traffic();
    Counters before = lab.agentCounters();

    enterMaintenance(node);
    assertEquals(0, lab.network().traffic().since(traffic).crossRackBytes());
    lab.kill(node);
    Await.until(
        "the node to be dead", () -> fs.getDataNodeStats(DatanodeReportType.DEAD).length == 1);
    raid.awaitSettled();
    assertHoldsNoMember(node);
    cold.verify(fs);
    striped.verify(lab.client().connect());
    assertEquals(0, countSince(before, "BlocksRebuilt"));
    assertEquals(0, countSince(before, "RaidBlocksRebuilt"), "members were copied, not decoded");

    hosts.maintain(node, Instant.now().plusSeconds(1));
    awaitSettled();
    Await.until("the repair to be counted", () -> countSince(before, "LayeredRepairs") == 1);
    assertTrue(group().replica(away.index()).isIdenticalTo(away));
    assertEquals(Arrays.asList(3, 3, 3), group().shape());
    assertEquals(0, countSince(before, "RaidTaskFailures"));
    verify(striped, cold);
  }

  @Test
  void aLossDuringMaintenanceIsRepairedAndTheReturnLeavesEachBlockOnce() throws IOException {
    Content striped = striped(1);
    Content cold = encoded(1);
    Node node = holderOfBoth(any -> true);
    Node lost = holderOfBoth(other -> other.rack() != node.rack());
    enterMaintenance(node);
    raid.awaitHealthy();
    Counters before = lab.agentCounters();

    lab.lose(lost);
    raid.awaitHealthy();
    // Hadoop may pick the block in maintenance and not the lost one. Either leaves eight.
    Await.until("eight striped blocks in service", () -> group().replicas().size() == 8);
    assertAgentsRepairedBoth(before);
    assertEquals(1, countSince(before, "RaidBlocksRebuilt"), "the doubled member was left alone");

    hosts.clear();
    awaitSettled();
    verify(striped, cold);
  }

  @Test
  void aFileIsEncodedWhileOneOfItsReplicasIsInMaintenance() throws IOException {
    Content cold = raid.write("/cold/file", 18L * BLOCK);
    Node node = raid.blocks(cold.path()).get(0).nodes().get(0);
    enterMaintenance(node);

    raid.encode(cold.path());
    assertHoldsNoMember(node);

    hosts.clear();
    raid.awaitSettled();
    raid.awaitEncoded(cold.path());
    verify(cold);
  }

  @Test
  void aDecommissionCopiesWithinTheRackAndCanBeTakenBack() throws IOException {
    Content striped = striped(3);
    Content cold = encoded(3);
    Node node = holderOfBoth(any -> true);
    Traffic traffic = lab.network().traffic();

    hosts.decommission(node);
    hosts.await(node, AdminStates.DECOMMISSIONED);
    raid.awaitSettled();
    assertHoldsNoMember(node);
    assertEquals(0, lab.network().traffic().since(traffic).crossRackBytes());

    hosts.clear();
    awaitSettled();
    lab.groups("/").forEach(group -> assertEquals(Arrays.asList(3, 3, 3), group.shape()));
    verify(striped, cold);
  }
}

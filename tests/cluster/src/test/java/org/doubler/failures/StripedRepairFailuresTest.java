package org.doubler.failures;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.doubler.operations.BothLayouts;
import org.doubler.operations.HadoopCommands;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The scenarios of docs/known-failures.md that concern the scheduling of striped repairs. */
@Tag("slow")
class StripedRepairFailuresTest extends BothLayouts {
  /** Hadoop's default for {@code dfs.namenode.replication.max-streams-hard-limit}. */
  private static final int STREAM_LIMIT = 4;

  private static final List<Integer> GROUPED = Arrays.asList(3, 3, 3);

  StripedRepairFailuresTest() throws IOException {
    super(Lab.racks(3, 4), 6, 3);
  }

  private long nameNodeCount(String bean, String name) throws IOException {
    return Long.parseLong(lab.nameNode().bean("Hadoop:service=*,name=" + bean + "*").get(name));
  }

  /** Fills the node's queue with copies of a file, and keeps it from fetching them. */
  private void makeBusy(Node node) throws IOException {
    InetSocketAddress[] favored = {
      new InetSocketAddress(node.host().address(), fs.getDataNodeStats()[0].getXferPort())
    };
    Content load = new Content("/load", 2L * STREAM_LIMIT * BLOCK);
    try (OutputStream out =
        fs.createFile(new Path(load.path())).replication((short) 1).favoredNodes(favored).build()) {
      load.writeTo(out);
    }
    node.set("dfs.heartbeat.interval", "1h");
    lab.restart(node);
    fs.setReplication(new Path(load.path()), (short) 2);
    Await.until(
        "a full queue",
        () -> nameNodeCount("FSNamesystemState", "PendingReconstructionBlocks") >= STREAM_LIMIT);
  }

  private void makeIdle(Node node) throws IOException {
    fs.delete(new Path("/load"), false);
    node.set("dfs.heartbeat.interval", "250ms");
    lab.restart(node);
  }

  private void awaitRebuilt(Replica lost) throws IOException {
    Await.until(
        lost + " to be rebuilt",
        () -> group().replicas().stream().anyMatch(replica -> replica.index() == lost.index()));
    assertTrue(group().replica(lost.index()).isIdenticalTo(lost));
  }

  private void assertOneBlockWrittenSince(Counters before) throws IOException {
    Await.until("the repair to be counted", () -> countSince(before, "LayeredRepairs") > 0);
    assertEquals(1, countSince(before, "BlocksRebuilt"));
    assertEquals(0, countSince(before, "Fallbacks"));
  }

  private Replica firstIn(BlockGroup group, int rack, Replica except) {
    return group.replicas().stream()
        .filter(replica -> replica.rack() == rack && replica.index() != except.index())
        .findFirst()
        .get();
  }

  @Test
  void parityIsRightAfterTwoHoldersLeaveWhileAThirdIsAtItsStreamLimit() throws IOException {
    Content file = striped(1);
    BlockGroup group = group();
    Replica parity = group.replica(8);
    Node busy = firstIn(group, parity.rack(), parity).node();
    List<Node> leaving = new ArrayList<>();
    for (int step = 0; step < 2; step++) {
      leaving.add(firstIn(group, (parity.rack() + step) % 3 + 1, parity).node());
    }
    makeBusy(busy);
    try {
      Counters before = lab.agentCounters();
      Traffic traffic = lab.network().traffic();
      // All at once, so that the repair meets leaving and busy nodes together.
      fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_ENTER);
      for (Node node : leaving) {
        lab.decommission(node);
      }
      lab.lose(parity.node());
      fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_LEAVE);

      awaitRebuilt(parity);
      assertOneBlockWrittenSince(before);
      assertEquals(
          0, lab.network().traffic().since(traffic).bytes((from, to) -> from.equals(busy.host())));
      for (Node node : leaving) {
        lab.awaitDecommissioned(node);
      }
    } finally {
      makeIdle(busy);
    }
    lab.lose(leaving);
    lab.awaitSettled();
    verify(file);
  }

  @Test
  void aBusyBlock0DoesNotHideALostBlock1() throws IOException {
    Content file = striped(1);
    BlockGroup group = group();
    makeBusy(group.replica(0).node());
    try {
      Counters before = lab.agentCounters();
      lab.lose(group.replica(1).node());
      awaitRebuilt(group.replica(1));
      assertOneBlockWrittenSince(before);
    } finally {
      makeIdle(group.replica(0).node());
    }
    lab.awaitSettled();
    verify(file);
  }

  @Test
  void aDoubledBlock0DoesNotHideALostBlock1() throws IOException {
    Content file = striped(1);
    BlockGroup group = group();
    Recovery.from(lab, group.replica(0).node());
    Counters before = lab.agentCounters();

    fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_ENTER);
    lab.lose(group.replica(1).node());
    lab.restart(group.replica(0).node());
    assertEquals(
        Arrays.asList(0, 0, 2, 3, 4, 5, 6, 7, 8),
        group().replicas().stream().map(Replica::index).collect(toList()));
    fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_LEAVE);

    awaitRebuilt(group.replica(1));
    lab.awaitSettled();
    assertOneBlockWrittenSince(before);
    verify(file);
  }

  @Test
  void tooFewBlocksAreReportedAndLeftAloneUntilANodeReturns() throws IOException {
    Content file = striped(1);
    List<Node> victims = group().replicas().stream().limit(4).map(Replica::node).collect(toList());
    Counters before = lab.agentCounters();

    lab.lose(victims);
    Await.until("a missing block", () -> fs.getMissingBlocksCount() == 1);
    Counters beats = lab.hadoopCounters();
    Await.until(
        "five heartbeats of each node",
        () -> lab.hadoopCounters().since(beats).total("HeartbeatsNumOps") > 5 * 8);
    assertEquals(0, lab.hadoopCounters().since(beats).total("EcReconstructionTasks"));
    assertEquals(0, nameNodeCount("FSNamesystemState", "PendingReconstructionBlocks"));

    lab.restart(victims.get(0));
    lab.awaitHealthy();
    Await.until("three repairs", () -> countSince(before, "BlocksRebuilt") == 3);
    assertEquals(0, countSince(before, "Fallbacks"));
    verify(file);
  }

  @Test
  void noTransferIsCountedAsRunningAfterManyHaveFailedAndSucceeded() throws IOException {
    Content file = striped(12);
    Counters before = lab.hadoopCounters();
    Fault cut = lab.network().cut((from, to) -> from.rack() != to.rack(), 0);

    lab.lose(lab.fullestNode());
    Await.until(
        "many failures",
        () -> lab.hadoopCounters().since(before).total("EcFailedReconstructionTasks") >= 5);
    cut.release();
    // The quick way to have Hadoop forget the failed ones, and order them again.
    lab.restartNameNode();
    lab.awaitSettled();

    Await.until("each count to be zero", StripedRepairFailuresTest::noNodeCountsATransfer);
    verify(file);
  }

  private static boolean noNodeCountsATransfer() throws IOException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    try {
      Set<Object> counts = new HashSet<>();
      for (ObjectName node :
          beans.queryNames(new ObjectName("Hadoop:name=DataNodeInfo*,*"), null)) {
        counts.add(beans.getAttribute(node, "XmitsInProgress"));
      }
      return counts.equals(Collections.singleton(0));
    } catch (JMException e) {
      throw new IOException(e);
    }
  }

  @Test
  void oneOfJustThreeRacksCanBeDecommissioned() throws IOException {
    // RS-3-2 needs three racks, and the eight nodes that stay can hold it.
    ErasureCodingPolicy narrow = new ErasureCodingPolicy(new ECSchema("rs", 3, 2), CELL);
    fs.addErasureCodingPolicies(new ErasureCodingPolicy[] {narrow});
    Content file = lab.write("/striped/file", narrow.getName(), 6L * BLOCK);
    for (Node node : lab.rack(1)) {
      lab.decommission(node);
    }
    for (Node node : lab.rack(1)) {
      lab.awaitDecommissioned(node);
    }
    lab.lose(lab.rack(1));
    lab.awaitHealthy();
    verify(file);
  }

  @Test
  void withNoSpareNodeABlockIsRebuiltInAnotherRackAndFsckHasItMovedBack() throws IOException {
    Content file = striped(1);
    BlockGroup group = group();
    Replica lost = group.replica(0);
    Node spare = nodeThat(node -> node.rack() == lost.rack() && !group.replicaOn(node).isPresent());
    Counters before = lab.agentCounters();

    lab.lose(lost.node(), spare);
    awaitRebuilt(lost);
    assertOneBlockWrittenSince(before);
    assertEquals(Arrays.asList(4, 3, 2), group().shape());

    fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_ENTER);
    lab.restart(spare);
    String report = HadoopCommands.fsck(lab, "/");
    assertTrue(report.matches("(?s).*Unsatisfactory placement block groups:\\s+1 .*"), report);
    fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_LEAVE);
    HadoopCommands.fsck(lab, "/", "-replicate");
    Await.until("the group to be mended", () -> group().shape().equals(GROUPED));
    lab.awaitSettled();
    verify(file);
  }
}

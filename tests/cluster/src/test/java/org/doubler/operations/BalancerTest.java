package org.doubler.operations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.fs.DU;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.placement.FullDisk;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Hadoop's Balancer, with one node that says that it is full. */
@Tag("slow")
class BalancerTest extends BothLayouts {
  private Node full;

  BalancerTest() throws IOException {
    super(
        Lab.racks(3, 4)
            // Or a node would start from the figure that it saved when it stopped.
            .set("dfs.datanode.cached-dfsused.check.interval.ms", 0)
            .set("dfs.namenode.stale.datanode.interval", 3000)
            .set("dfs.namenode.avoid.write.stale.datanode", true),
        6,
        3);
  }

  private void fill(Node node) throws IOException {
    full = node;
    restartFull(true);
    awaitSettled();
  }

  private void restartFull(boolean isFull) throws IOException {
    full.set("fs.getspaceused.classname", (isFull ? FullDisk.class : DU.class).getName());
    lab.restart(full);
    Await.until(
        "the NameNode to hear of it",
        () -> (HadoopCommands.infoOf(lab, full).getRemaining() == 0) == isFull);
  }

  @AfterEach
  @Override
  protected void reset() throws IOException {
    restartFull(false);
    super.reset();
  }

  private long movesTo(Node target) throws IOException {
    return target.hadoopCounters().total("ReplaceBlockOpNumOps");
  }

  @Test
  void aMemberLeavesItsRackOnlyIfTheBalancerLacksThePoliciesAndThenComesBack() throws Exception {
    Content cold = encoded(1);
    RaidStripe stripe = stripe();
    fill(stripe.member(0).node());
    Node target = nodeThat(node -> node.rack() != full.rack() && !stripe.nodes().contains(node));
    long moves = movesTo(target);

    HadoopCommands.balance(lab, true, full, target);
    assertEquals(moves, movesTo(target));
    assertEquals(full, stripe().member(0).node());

    HadoopCommands.balance(lab, false, full, target);
    Await.until("a move", () -> movesTo(target) > moves);
    Await.until(
        "the link to leave the full node", () -> !stripe().member(0).linkNodes().contains(full));
    raid.awaitSettled();
    assertEquals(full.rack(), stripe().member(0).node().rack());
    verify(cold);
  }

  @Test
  void withStaleAndLeavingNodesItMovesTheRightBlocksAndKeepsTheirRacks() throws Exception {
    Content striped = striped(1);
    Content cold = encoded(1);
    fill(holderOfBoth(any -> true));
    Node leaving = holderOfBoth(node -> node.rack() != full.rack());
    lab.decommission(leaving);
    lab.awaitDecommissioned(leaving);
    raid.awaitSettled();
    Node stale = holderOfBoth(node -> node.rack() != full.rack() && !node.equals(leaving));
    BlockGroup group = group();
    RaidStripe stripe = stripe();
    lab.kill(stale);
    Await.until(
        "a stale node",
        () ->
            HadoopCommands.infoOf(lab, stale).getLastUpdate() < System.currentTimeMillis() - 3000);

    // The one without a member goes first, or the member would land beside a mate.
    for (Node target :
        Arrays.asList(
            nodeThat(node -> node.rack() == full.rack() && !stripe.memberOn(node).isPresent()),
            nodeThat(node -> node.rack() == full.rack() && !group.replicaOn(node).isPresent()))) {
      HadoopCommands.balance(lab, true, full, target, leaving);
    }
    lab.restart(stale);
    lab.lose(leaving);
    awaitSettled();

    assertFalse(group().replicaOn(full).isPresent());
    assertFalse(stripe().memberOn(full).isPresent());
    assertEquals(Arrays.asList(3, 3, 3), group().shape());
    verify(striped, cold);
  }
}

package org.doubler.failures;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.doubler.control.FilesRequest.Action;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.StripeMember;
import org.doubler.operations.BothLayouts;
import org.doubler.raid.Home;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The scenarios of docs/known-failures.md that concern the RAID layout's repairs and purges. */
@Tag("slow")
class RaidRepairFailuresTest extends BothLayouts {
  RaidRepairFailuresTest() throws IOException {
    super(Lab.racks(3, 4).set("dfs.doubler.timeout", "3s"), 6, 3);
  }

  @Test
  void aStalledHelperThatWakesDuringTheNextRepairHarmsNeither() throws IOException {
    Content file = encoded(1);
    RaidStripe stripe = stripe();
    Host helper = stripe.member(1).node().host();
    Fault stall = lab.network().stall((from, to) -> from.equals(helper), STRIP / 2);
    lab.lose(stripe.member(0).node());
    raid.awaitHealthy();
    assertTrue(stall.hasStruck());

    Fault pause = lab.network().stall((from, to) -> from.rack() != to.rack(), STRIP);
    lab.lose(stripe.member(3).node());
    pause.awaitStrike();
    stall.release();
    pause.release();
    raid.awaitSettled();

    for (int index : new int[] {0, 3}) {
      assertTrue(stripe().member(index).replica().isIdenticalTo(stripe.member(index).replica()));
    }
    verify(file);
  }

  /** The RaidNode has no limit of streams on a helper, so the third holder is one that hangs. */
  @Test
  void parityIsRightAfterTwoHoldersLeaveWhileAThirdIsBusy() throws IOException {
    Content file = encoded(1);
    RaidStripe stripe = stripe();
    Host busy = stripe.member(7).node().host();
    Fault stall = lab.network().stall((from, to) -> from.equals(busy), 0);
    List<Node> leaving = Arrays.asList(stripe.member(0).node(), stripe.member(3).node());

    for (Node node : leaving) {
      lab.decommission(node);
    }
    lab.lose(stripe.member(8).node());
    for (Node node : leaving) {
      lab.awaitDecommissioned(node);
    }
    raid.awaitHealthy();
    assertTrue(stall.hasStruck());
    stall.release();
    lab.lose(leaving);
    raid.awaitSettled();

    assertTrue(stripe().member(8).replica().isIdenticalTo(stripe.member(8).replica()));
    verify(file);
  }

  @Test
  void noParityGoesWhileAPurgeCannotFindTheBlocksOrReadTheRecord() throws IOException {
    List<Content> files = new ArrayList<>();
    for (int number = 0; number < 6; number++) {
      files.add(raid.write("/cold/" + number, BLOCK - number));
    }
    raid.encode("/cold");
    raid.awaitSettled();
    RaidStripe stripe = stripe();
    List<Node> holders = stripe.data().stream().map(StripeMember::node).collect(toList());
    Path parity = new Path(stripe.path());

    // The delete makes the stripe due to go, and no replica of the other five can be found.
    lab.lose(holders);
    fs.delete(new Path(files.remove(0).path()), false);
    awaitRestWith("LostStripes", 1);
    assertHasParity(stripe);

    byte[] record = fs.getXAttr(parity, Home.RECORD_XATTR);
    fs.setXAttr(parity, Home.RECORD_XATTR, Arrays.copyOf(record, record.length / 2));
    lab.restartNameNode();
    awaitRestWith("Stripes", 0);
    assertHasParity(stripe);

    // Three of the six can come back only from that parity.
    fs.setXAttr(parity, Home.RECORD_XATTR, record);
    lab.restartNameNode();
    lab.restart(holders.subList(0, 3));
    raid.awaitHealthy();
    for (Content file : files) {
      file.verify(fs);
    }
  }

  private void awaitRestWith(String gauge, int value) throws IOException {
    // Commands are answered only once every agent has told of its links.
    lab.client().command(Action.INSPECT, "/cold");
    Await.until(
        "the RaidNode to rest", () -> raid.metric(gauge) == value && raid.metric("Backlog") == 0);
    Counters beats = lab.hadoopCounters();
    Await.until(
        "ten heartbeats of each node",
        () ->
            lab.hadoopCounters().since(beats).total("HeartbeatsNumOps")
                > 10L * lab.runningNodes().size());
  }

  private void assertHasParity(RaidStripe stripe) throws IOException {
    assertTrue(fs.exists(new Path(stripe.path())));
    for (StripeMember member : stripe.parity()) {
      assertTrue(Files.exists(member.replica().blockFile()), member.toString());
      assertTrue(Files.exists(member.linkFile(member.node())), member.toString());
    }
  }

  @Test
  void noTaskIsCountedAsRunningAfterManyHaveFailedAndSucceeded() throws IOException {
    Content file = encoded(8);
    Counters before = lab.agentCounters();
    Fault cut = lab.network().cut((from, to) -> from.rack() != to.rack(), 0);

    lab.lose(stripe().member(0).node());
    Await.until("many failures", () -> countSince(before, "RaidTaskFailures") >= 8);
    cut.release();
    raid.awaitSettled();

    assertEquals(0, raid.metric("Backlog"));
    verify(file);
  }

  @Test
  void filesThatEndEitherSideOfEachEdgeAreRebuiltAndCanThenHelp() throws IOException {
    List<Content> files = new ArrayList<>();
    for (int edge : new int[] {1, STRIP, BLOCK, 6 * BLOCK}) {
      for (int length = edge - 1; length <= edge + 1; length++) {
        // Twice, so that each has mates of about its length.
        files.add(raid.write("/cold/a" + length, length));
        files.add(raid.write("/cold/b" + length, length));
      }
    }
    raid.encode("/cold");
    raid.awaitSettled();

    // A full stripe leaves out only one node of a rack, and so loses a member here.
    for (Node node : Arrays.asList(lab.node(1, 1), lab.node(1, 2))) {
      lab.lose(node);
      raid.awaitHealthy();
      lab.restartEmpty(Collections.singleton(node));
      raid.awaitSettled();
    }
    // A full stripe now has just k members left, so each rebuilt one must help.
    lab.lose(lab.rack(2));
    raid.awaitHealthy();

    for (Content file : files) {
      file.verify(fs);
    }
  }
}

package org.doubler.raid.life;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSInotifyEventInputStream;
import org.apache.hadoop.hdfs.inotify.Event;
import org.apache.hadoop.hdfs.inotify.EventBatch;
import org.apache.hadoop.hdfs.inotify.MissingEventsException;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;
import org.doubler.lab.Traffic;
import org.doubler.raid.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Losses, damage and moves, and how each is mended. */
class FixerTest extends HastenedRaidLab {
  FixerTest() throws IOException {}

  private Node spareNodeBeside(Node holder, RaidStripe stripe) {
    return lab.rack(holder.rack()).stream()
        .filter(node -> !stripe.nodes().contains(node))
        .findFirst()
        .get();
  }

  private static boolean hasRaised(DFSInotifyEventInputStream edits, String path)
      throws IOException {
    try {
      for (EventBatch batch; (batch = edits.poll()) != null; ) {
        for (Event event : batch.getEvents()) {
          if (event instanceof Event.MetadataUpdateEvent
              && ((Event.MetadataUpdateEvent) event).getPath().equals(path)
              && ((Event.MetadataUpdateEvent) event).getReplication() == 3) {
            return true;
          }
        }
      }
      return false;
    } catch (MissingEventsException e) {
      throw new IOException(e);
    }
  }

  @Test
  void anyThreeNodesMayDieAndAFourthOnlyUntilOneReturns() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    RaidStripe stripe = stripeOf(file);
    List<Node> victims =
        IntStream.of(0, 1, 4, 8).mapToObj(at -> stripe.member(at).node()).collect(toList());
    Counters before = lab.agentCounters();
    lab.lose(victims);
    Await.until("the loss to show", () -> raid.metric("LostStripes") == 1);
    Await.until("the RaidNode to rest", () -> raid.metric("Backlog") == 0);
    assertEquals(0, countSince(before, "RaidTaskFailures"), "nothing is tried in vain");

    Await.until(
        "a survivor's second replica",
        () -> raid.blocks(file.path()).stream().anyMatch(block -> block.nodes().size() == 2));

    lab.restart(victims.get(3));
    raid.awaitHealthy();
    file.verify(fs);
  }

  @Test
  void aRepairOutsideTheRackIsMovedBackWhenTheRackHasRoom() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    RaidStripe stripe = stripeOf(file);
    Node holder = stripe.member(0).node();
    Node spare = spareNodeBeside(holder, stripe);
    lab.lose(holder, spare);
    raid.awaitHealthy();
    assertNotEquals(holder.rack(), stripeOf(file).member(0).node().rack());
    Await.until("the flag", () -> raid.metric("BadlyPlacedStripes") == 1);

    lab.restart(spare);
    raid.awaitSettled();
    assertEquals(spare, stripeOf(file).member(0).node());

    // With its old replica and link, both of which are now one too many.
    lab.restart(holder);
    raid.awaitSettled();
    file.verify(fs);
  }

  @Test
  void corruptAndTruncatedBlocksAreRebuiltBeTheyDataOrParity() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    RaidStripe stripe = stripeOf(file);
    stripe.member(3).replica().corrupt(BLOCK / 2);
    stripe.member(7).replica().truncate(BLOCK / 2);
    Counters before = lab.agentCounters();
    // The repair of a third block is the first to read them.
    lab.lose(stripe.member(0).node());
    Await.until("three repairs", () -> countSince(before, "RaidBlocksRebuilt") >= 3);
    raid.awaitSettled();
    file.verify(fs);
    assertEquals(
        FileReport.Progress.DONE,
        lab.client().command(FilesRequest.Action.VERIFY, file.path()).get(0).progress());
  }

  /** The target reads its rack-mates whole, and they send their links without looking. */
  @Test
  void aHolderReportsTheDamageThatItsReaderFound() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    RaidStripe stripe = stripeOf(file);
    stripe.member(1).replica().corrupt(BLOCK - 1);
    Counters before = lab.agentCounters();
    lab.lose(stripe.member(0).node());
    Await.until("two repairs", () -> countSince(before, "RaidBlocksRebuilt") == 2);
    raid.awaitSettled();
    file.verify(fs);
  }

  @ParameterizedTest
  @CsvSource({"CRC32C,512", "NULL,512", "CRC32,4096", "CRC32C,96"})
  void aByteFlippedInALinkOnItsWayCondemnsNoReplica(String checksum, int chunkBytes)
      throws IOException {
    Content file = new Content("/cold/a", STRIPE - 1001);
    file.writeTo(
        lab.client()
            .set("dfs.checksum.type", checksum)
            .set("dfs.bytes-per-checksum", chunkBytes)
            .connect());
    raid.encode(file.path());
    raid.awaitSettled();
    RaidStripe stripe = stripeOf(file);
    Node sender = stripe.member(1).node();
    Fault flip = lab.network().flipByte((from, to) -> from.equals(sender.host()), BLOCK / 2);
    Counters before = lab.agentCounters();
    lab.lose(stripe.member(0).node());
    raid.awaitSettled();
    assertTrue(flip.hasStruck());
    assertEquals(1, countSince(before, "RaidBlocksRebuilt"));
    assertEquals(0, countSince(before, "RaidTaskFailures"));
    file.verify(fs);
  }

  @Test
  void aHelperWithWrongBytesUnderValidChecksumsSpreadsNothing() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    RaidStripe stripe = stripeOf(file);
    Replica liar = stripe.member(1).replica();
    Replica other = stripe.member(2).replica();
    Files.write(liar.blockFile(), Files.readAllBytes(other.blockFile()));
    Files.write(liar.metaFile(), Files.readAllBytes(other.metaFile()));
    lab.lose(stripe.member(0).node());
    Await.until(
        "the wrong copy to go",
        () -> !Files.exists(liar.blockFile()) || !liar.isIdenticalTo(other));
    raid.awaitSettled();
    file.verify(fs);
  }

  @Test
  void aByteFlippedBetweenRacksIsNeverStored() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    Node lost = stripeOf(file).member(0).node();
    Fault flip =
        lab.network()
            .flipByte(
                (from, to) -> to.rack() == lost.rack() && from.rack() != to.rack(), BLOCK / 2);
    lab.lose(lost);
    raid.awaitSettled();
    flip.awaitStrike();
    file.verify(fs);
  }

  @Test
  void aDecommissionEndsWithEachMemberMovedOnceWithinItsRack() throws IOException {
    Content file = encoded("/cold/a", 3L * STRIPE);
    Node leaving = stripeOf(file).member(0).node();
    Traffic before = lab.network().traffic();
    lab.decommission(leaving);
    lab.awaitDecommissioned(leaving);
    lab.lose(leaving);
    raid.awaitSettled();
    assertEquals(0, lab.network().traffic().since(before).crossRackBytes());
    file.verify(fs);
  }

  @Test
  void aWholeRackOfExactlyThreeCanBeDecommissioned() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    for (Node node : lab.rack(1)) {
      lab.decommission(node);
    }
    for (Node node : lab.rack(1)) {
      lab.awaitDecommissioned(node);
    }
    lab.lose(lab.rack(1));
    raid.awaitHealthy();
    file.verify(fs);
  }

  @Test
  void aMoveAsTheBalancerMakesItIsKeptIfHarmlessAndElseUndone() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    RaidStripe stripe = stripeOf(file);
    Node holder = stripe.member(0).node();
    Node spare = spareNodeBeside(holder, stripe);
    BlockMover.move(lab, stripe.member(0).replica(), spare);
    Await.until(
        "the link to follow",
        () -> stripeOf(file).member(0).linkNodes().equals(Collections.singletonList(spare)));
    raid.awaitSettled();

    Counters before = lab.agentCounters();
    BlockMover.move(lab, stripe.member(3).replica(), stripe.member(4).node());
    Await.until("the replica to be restored", () -> countSince(before, "RaidBlocksCopied") > 0);
    raid.awaitSettled();
    file.verify(fs);
  }

  @Test
  void aSilentNodeIsRepairedLongBeforeHadoopGivesUpOnIt() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    setLive("dfs.doubler.raid.silence", "3s");
    try {
      lab.kill(stripeOf(file).member(0).node());
      awaitReadable(file.path());
      file.verify(fs);
      assertEquals(12, fs.getDataNodeStats(HdfsConstants.DatanodeReportType.LIVE).length);
    } finally {
      setLive("dfs.doubler.raid.silence", "");
    }
  }

  @Test
  void aNameNodeThatStartsWithBlocksMissingLeavesSafeModeByItself() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    Node lost = stripeOf(file).member(0).node();
    lab.nameNode().set("dfs.doubler.raid.silence", "5s");
    try {
      lab.kill(lost);
      lab.restartNameNodeUnaided();
      assertTrue(fs.isInSafeMode());
      Await.until("safe mode to end", () -> !fs.isInSafeMode());
      file.verify(fs);
    } finally {
      setLive("dfs.doubler.raid.silence", "");
    }
  }

  @Test
  void parityThatWasMovedIsFoundAgainAndARecordFromTheFutureKeepsItsLinks() throws IOException {
    Content moved = encoded("/cold/moved", STRIPE);
    Content future = encoded("/cold/future", STRIPE);
    RaidStripe movedStripe = stripeOf(moved);
    RaidStripe futureStripe = stripeOf(future);
    Path futurePath = new Path(futureStripe.path());
    byte[] record = fs.getXAttr(futurePath, Home.RECORD_XATTR);
    fs.setXAttr(futurePath, Home.RECORD_XATTR, new byte[] {2, 0, 0, 0, 0, 0});
    fs.rename(new Path(movedStripe.path()), new Path("/elsewhere"));
    lab.restartNameNode();
    Await.until(
        "the moved stripe", () -> raid.metric("Stripes") == 1 && raid.metric("Backlog") == 0);
    for (StripeMember member : futureStripe.members()) {
      assertTrue(Files.exists(member.linkFile(member.node())), member.toString());
    }

    fs.rename(new Path("/elsewhere"), new Path(movedStripe.path()));
    fs.setXAttr(futurePath, Home.RECORD_XATTR, record);
    lab.restartNameNode();
  }

  @Test
  void filesWhoseParityIsDeletedGetTheirReplicasBack() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    DFSInotifyEventInputStream edits = fs.getInotifyEventStream();
    long deleted = stripeOf(file).id();
    fs.delete(new Path(stripeOf(file).path()), false);
    // It may be encoded and lowered again at once, so only the edit log is sure to show it.
    Await.until("the file to be raised", () -> hasRaised(edits, file.path()));
    Await.until("the stripe to be retired", () -> !stripeIds().contains(deleted));
    raid.awaitSettled();
    file.verify(fs);
  }
}

package org.doubler.availability;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.doubler.availability.BothLayouts.RAID_BLOCK;
import static org.doubler.availability.BothLayouts.STRIPE;
import static org.doubler.availability.BothLayouts.assertSays;
import static org.doubler.availability.BothLayouts.verify;
import static org.doubler.availability.BothLayouts.writeEncoded;
import static org.doubler.availability.BothLayouts.writeReplicated;
import static org.doubler.availability.BothLayouts.writeStriped;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.server.namenode.ha.ObserverReadProxyProvider;
import org.doubler.lab.Await;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Daemon;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.doubler.lab.Node;
import org.doubler.lab.Raid;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.StripeMember;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Two NameNodes on three JournalNodes. A stall holds the work still while they change places. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FailoverTest {
  private final Lab lab = BothLayouts.lab().nameservices(2).start();
  private final Nameservice pair = lab.nameservices().get(0);
  private final Raid raid = lab.raid();
  private final Shell shell = new Shell(lab.client());

  FailoverTest() throws IOException {}

  @BeforeEach
  void reset() throws IOException {
    lab.reset();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  @Test
  void theNewNameNodeEndsEncodingAndRepairThatTheOldOneBegan() throws IOException {
    Content file = writeReplicated(lab, "/warm/file", 2 * STRIPE).at("/cold/file");
    lab.admin().mkdirs(new Path("/cold"));
    try (Fault stall = stallDataNodes()) {
      lab.admin().rename(new Path("/warm/file"), new Path(file.path()));
      stall.awaitStrike();
      assertFalse(raid.census().drafts().isEmpty());
      pair.failOver();
    }
    // At once, so that the next NameNode may be the one to choose which replicas survive.
    Await.until(
        "the file to be lowered",
        () -> lab.admin().getFileStatus(new Path(file.path())).getReplication() == 1);
    pair.failOver();
    raid.awaitEncoded(file.path());
    raid.awaitSettled();

    Counters before = lab.agentCounters();
    failOverWhileRepairing(raid.blocks(file.path()).get(0).replica().node());
    BothLayouts.awaitCount(lab, before, "RaidBlocksRebuilt");
    verify(lab.admin(), file);
  }

  @Test
  @Tag("slow")
  void aStripedRepairOutlastsTheNameNodeThatOrderedIt() throws IOException {
    Content file = writeStriped(lab, "/striped");
    Counters before = lab.agentCounters();
    failOverWhileRepairing(lab.fullestNode());
    BothLayouts.awaitCount(lab, before, "LayeredRepairs");
    lab.awaitSettled();
    verify(lab.admin(), file);
    BothLayouts.loseAndRepair(lab, file, writeEncoded(lab, "/cold/file", 1));
  }

  private void failOverWhileRepairing(Node victim) throws IOException {
    try (Fault stall = stallDataNodes()) {
      lab.lose(victim);
      stall.awaitStrike();
      pair.failOver();
      // Once the new RaidNode answers, it has had the chance to order the same repairs again.
      shell.runWithAnyExit("fsck", "/");
    }
    BothLayouts.awaitHealthy(lab);
    lab.restart(victim);
    raid.awaitSettled();
  }

  @Test
  @Tag("slow")
  void aPurgeIsEndedWhereverTheFailoverFindsIt() throws IOException {
    List<Content> mates = encodedMates();
    RaidStripe old = raid.stripes().get(0);
    StripeMember deleted = memberOf(old, mates.get(0));
    Node absent = deleted.node();
    try (Fault stall = stallDataNodes()) {
      delete(mates.remove(0));
      stall.awaitStrike();
      pair.failOver();
      shell.runWithAnyExit("fsck", "/");
      // The stripe that will replace it is not made, so the deleted block still protects the rest.
      assertEquals(old.id(), raid.stripes().get(0).id());
      assertTrue(Files.exists(deleted.linkFile(absent)));
    }
    raid.awaitEncoded("/later");
    raid.awaitSettled();

    RaidStripe second = raid.stripes().get(0);
    assertNotEquals(old.id(), second.id());
    Content kept = writeEncoded(lab, "/cold/kept", 1);
    StripeMember parity = second.parity().get(0);
    lab.kill(parity.node());
    lab.admin().delete(new Path("/later"), true);
    Await.until("the parity file to go", () -> !lab.admin().exists(new Path(second.path())));
    // Its holder was never told, and now no NameNode remembers the stripe.
    pair.failOver();
    assertTrue(Files.exists(parity.linkFile(parity.node())));
    lab.restart(parity.node());
    raid.awaitSettled();
    BothLayouts.loseAndRepair(lab, writeStriped(lab, "/striped"), kept);
  }

  @Test
  @Tag("slow")
  void agentsLeaveADeposedNameNodeThatHasNotNoticed() throws IOException {
    Content older = writeEncoded(lab, "/cold/older", 1);
    raid.awaitSettled();
    Daemon deposed = pair.active();
    pair.activate(pair.standby());
    assertEquals(
        "active", deposed.bean("Hadoop:service=NameNode,name=NameNodeStatus").get("State"));

    // An edit would end the deposed one, so nothing may be written through it yet.
    Client ofNew = lab.client().set("fs.defaultFS", pair.uriOf(pair.active()));
    Content newer = raid.write(ofNew.set("dfs.blocksize", RAID_BLOCK), "/later/newer", STRIPE);
    new Shell(ofNew).run(0, "raid", newer.path(), "--timeout", "3m");
    shell.run(1, "resume", pair.uriOf(deposed), "--timeout", "1s");

    pair.restart(deposed);
    raid.awaitSettled();
    BothLayouts.loseAndRepair(lab, writeStriped(lab, "/striped"), older);
    verify(lab.admin(), newer);
  }

  @Test
  @Tag("slow")
  void aNameNodeDeposedWhileReplacingAStripeRetiresNothing() throws IOException {
    List<Content> mates = encodedMates();
    Daemon deposed = pair.active();
    try (Fault stall = stallDataNodes()) {
      delete(mates.remove(0));
      stall.awaitStrike();
      pair.activate(pair.standby());
    }
    Await.until(
        "the JournalNodes to stop the deposed NameNode",
        () -> deposed.log().toString().contains("is less than the last promised epoch"));
    pair.restart(deposed);
    raid.awaitEncoded("/later");
    raid.awaitSettled();
    BothLayouts.loseAndRepair(lab, writeStriped(lab, "/striped"), mates.get(0));
    verify(lab.admin(), mates.toArray(new Content[0]));
  }

  @Test
  @Tag("slow")
  void aCommandOutlastsTheCrashOfItsNameNode() throws Exception {
    Content file = writeReplicated(lab, "/later/file", 2 * STRIPE);
    Daemon crashed = pair.active();
    Future<String> command;
    try (Fault stall = stallDataNodes()) {
      command = inBackground(() -> shell.run(0, "raid", "/later"));
      stall.awaitStrike();
      pair.kill(crashed);
      pair.activate(pair.standby());
    }
    command.get(3, MINUTES);
    raid.awaitEncoded(file.path());
    shell.run(0, "verify", "/later");
    pair.restart(crashed);
    raid.awaitSettled();
    verify(lab.admin(), file);
  }

  @Test
  @Tag("slow")
  void aDegradedReadWaitsForTheNextNameNodeAndAPauseCarriesOver() throws Exception {
    List<Content> mates = encodedMates();
    RaidStripe stripe = raid.stripes().get(0);
    Content file = mates.get(0);
    shell.turn("pause");
    try {
      // The stripe stays, and the read needs links that the next RaidNode has yet to hear of.
      delete(mates.get(1));
      delete(mates.get(2));
      Client reader = lab.client().set("dfs.client.max.block.acquire.failures", 0);
      try (FSDataInputStream in = reader.connect().open(new Path(file.path()))) {
        lab.kill(memberOf(stripe, file).node());
        pair.makeStandby(pair.active());
        byte[] bytes = new byte[RAID_BLOCK];
        Future<Integer> read = inBackground(() -> in.read(0, bytes, 0, bytes.length));
        assertThrows(TimeoutException.class, () -> read.get(2, SECONDS));
        pair.activate(pair.standby());
        assertEquals(bytes.length, read.get(3, MINUTES));
        file.verify(0, bytes);
      }
      assertSays(shell.runWithAnyExit("fsck", "/"), "DoubleR is paused on hdfs://ns1");
    } finally {
      pair.activate(pair.active());
      shell.turn("resume");
    }
  }

  @Test
  @Tag("slow")
  void anObserverServesReadersAndLeavesTheRestToTheActive() throws IOException {
    Daemon observer = pair.standby();
    pair.makeObserver(observer);
    try {
      Client client =
          lab.client()
              .set(
                  "dfs.client.failover.proxy.provider.ns1",
                  ObserverReadProxyProvider.class.getName());
      Content file = writeReplicated(lab, "/later/file", STRIPE);
      new Shell(client).run(0, "raid", "/later");
      raid.awaitSettled();
      FileSystem reader = client.connect();
      Node holder = raid.blocks(file.path()).get(0).replica().node();
      long served = locationsServedBy(observer);
      Counters before = lab.agentCounters();
      lab.kill(holder);
      verify(reader, file);
      BothLayouts.awaitCount(lab, before, "RaidDegradedReads");
      Await.until("the observer to count the read", () -> locationsServedBy(observer) > served);
      assertEquals("0", observer.bean("Hadoop:service=*,name=DoubleRRaidNode").get("Stripes"));
      lab.declareDead(holder);
      raid.awaitHealthy();
      verify(reader, file);
    } finally {
      pair.makeStandby(observer);
    }
  }

  private static long locationsServedBy(Daemon nameNode) throws IOException {
    return Long.parseLong(
        nameNode.bean("Hadoop:service=NameNode,name=NameNodeActivity").get("GetBlockLocations"));
  }

  /** Four files of one block each, which share one stripe. */
  private List<Content> encodedMates() throws IOException {
    List<Content> files = new ArrayList<>();
    for (int number = 0; number < 4; number++) {
      files.add(writeReplicated(lab, "/later/" + number, RAID_BLOCK));
    }
    raid.encode("/later");
    raid.awaitSettled();
    assertEquals(1, raid.stripes().size());
    return files;
  }

  private static StripeMember memberOf(RaidStripe stripe, Content file) {
    return stripe.data().stream()
        .filter(member -> member.block().file().equals(file.path()))
        .findFirst()
        .orElseThrow(AssertionError::new);
  }

  private void delete(Content file) throws IOException {
    assertTrue(lab.admin().delete(new Path(file.path()), false));
  }

  private Fault stallDataNodes() {
    return lab.network()
        .stall((from, to) -> from.rack() != Host.NO_RACK && to.rack() != Host.NO_RACK, 0);
  }

  private static <T> Future<T> inBackground(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    new Thread(task).start();
    return task;
  }
}

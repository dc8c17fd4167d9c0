package org.doubler.raid.life;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.Trash;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Host;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No operation on an encoded file lowers the protection of a block that it does not write. */
class FileOperationsTest extends HastenedRaidLab {
  FileOperationsTest() throws IOException {}

  @Test
  void aRenameOrTheTrashCostsNothingAndLosesNothing() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    List<Long> stripes = stripeIds();
    fs.rename(path(file), new Path("/cold/b"));
    Configuration conf = new Configuration(fs.getConf());
    conf.setInt("fs.trash.interval", 60);
    Trash trash = new Trash(fs, conf);
    assertTrue(trash.moveToTrash(new Path("/cold/b")));
    Content trashed = file.at(trash.getCurrentTrashDir(path(file)).toUri().getPath() + "/cold/b");

    lab.lose(stripeOf(trashed).member(0).node());
    raid.awaitSettled();
    trashed.verify(fs);
    assertEquals(1, replicationOf(trashed));
    assertEquals(stripes, stripeIds());
  }

  @Test
  @Tag("every-hadoop")
  void matesThatWereJustDeletedTruncatedOrAppendedToStillHelpWhenARackDies() throws IOException {
    List<Content> files = encodedMates("/cold");
    RaidStripe stripe = stripeOf(files.get(0));
    int doomedRack = raid.blocks(files.get(0).path()).get(0).replica().rack();
    List<Content> doomed = new ArrayList<>();
    List<Content> mates = new ArrayList<>();
    for (Content file : files) {
      (raid.blocks(file.path()).get(0).replica().rack() == doomedRack ? doomed : mates).add(file);
    }
    // So slow that no new stripe can take over before the rack dies.
    setLive("dfs.doubler.raid.bandwidth", "1k");
    try {
      Replica deleted = raid.blocks(mates.get(0).path()).get(0).replica();
      java.nio.file.Path deletedFile = deleted.blockFile();
      fs.delete(path(mates.get(0)), false);
      assertFalse(fs.truncate(path(mates.get(1)), 1000));
      Content appended = mates.get(2).appendTo(fs, 5000);
      awaitClosed(mates.get(1));
      Await.until("Hadoop to delete the replica", () -> !Files.exists(deletedFile));
      raid.awaitHealthy();
      assertTrue(stripeIds().contains(stripe.id()));

      Counters before = lab.agentCounters();
      lab.lose(lab.rack(doomedRack));
      awaitReadable("/cold");
      verify(doomed);
      verify(Arrays.asList(mates.get(1).cutTo(1000), appended));
      assertEquals(3, countSince(before, "RaidBlocksRebuilt"));
    } finally {
      setLive("dfs.doubler.raid.bandwidth", "100m");
    }
  }

  @Test
  void whatATruncateLeftOfABlockIsRebuiltUnderItsNewStamp() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    Node holder = raid.blocks(file.path()).get(5).replica().node();
    // Hadoop cannot copy the truncated block from its only holder.
    lab.network().cut((from, to) -> from.equals(holder.host()), 0);
    long length = STRIPE - 777;
    assertFalse(fs.truncate(path(file), length));
    assertEquals(3, replicationOf(file));
    awaitClosed(file);
    assertEquals(Collections.singletonList(holder), raid.blocks(file.path()).get(5).nodes());

    lab.lose(holder);
    awaitReadable("/cold");
    file.cutTo(length).verify(fs);
  }

  @Test
  void aBlockThatWasTruncatedAndThenAppendedToIsNeverRebuiltFromItsOldBytes() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    Node holder = raid.blocks(file.path()).get(5).replica().node();
    lab.network().cut((from, to) -> from.equals(holder.host()) && to.rack() != Host.NO_RACK, 0);
    fs.truncate(path(file), STRIPE - 9000);
    awaitClosed(file);
    try (DistributedFileSystem writer =
            lab.client()
                .set("dfs.client.block.write.replace-datanode-on-failure.policy", "NEVER")
                .connect();
        OutputStream out = writer.append(path(file))) {
      out.write(new byte[4000]);
    }
    assertEquals(Collections.singletonList(holder), raid.blocks(file.path()).get(5).nodes());

    lab.lose(holder);
    FileReport report = lab.client().command(FilesRequest.Action.FIX, file.path()).get(0);
    assertEquals(FileReport.State.LOST, report.state(), report.reason());
    assertEquals(Collections.emptyList(), raid.blocks(file.path()).get(5).nodes());
  }

  @Test
  @Tag("every-hadoop")
  void anAppendHasItsReplicasBeforeItsFirstByteAndIsEncodedAgainLater() throws IOException {
    Content file = encoded("/eager/a", STRIPE);
    List<Long> before = stripeIds();
    Content longer = new Content(file.path(), 2L * STRIPE);
    try (FSDataOutputStream out = fs.append(path(file))) {
      assertEquals(3, replicationOf(file));
      out.write(longer.bytes(STRIPE, STRIPE));
      out.hflush();
      assertEquals(3, fs.getFileBlockLocations(path(file), STRIPE, 1)[0].getHosts().length);
    }
    raid.awaitEncoded(file.path());
    raid.awaitSettled();
    longer.verify(fs);
    assertEquals(before, stripeIds().subList(0, 1), "the untouched stripe stays");
  }

  @Test
  @Tag("every-hadoop")
  void blocksConcatenatedIntoAnEncodedFileNeverLoseAReplica() throws IOException {
    Content target = encoded("/cold/a", STRIPE);
    Content source = raid.write("/cold/b", BLOCK + 5);
    raid.awaitSettled();
    List<Set<Node>> before = new ArrayList<>();
    raid.blocks(source.path()).forEach(block -> before.add(new HashSet<>(block.nodes())));
    Counters hadoops = lab.hadoopCounters();

    fs.concat(path(target), new Path[] {path(source)});
    assertEquals(3, replicationOf(target));
    raid.awaitHealthy();
    List<FileBlock> blocks = raid.blocks(target.path());
    assertEquals(
        before,
        Arrays.asList(new HashSet<>(blocks.get(6).nodes()), new HashSet<>(blocks.get(7).nodes())));
    assertEquals(0, lab.hadoopCounters().since(hadoops).total("BlocksRemoved"));
  }

  @Test
  void aConcatIntoAFileOfOneReplicaThatIsNotOursIsTrimmedAsEver() throws IOException {
    encoded("/cold/a", STRIPE);
    Content target = raid.write(lab.client().set("dfs.replication", 1), "/plain/a", BLOCK);
    Content source = raid.write("/plain/b", BLOCK);
    fs.concat(path(target), new Path[] {path(source)});
    Await.until("one replica", () -> raid.blocks(target.path()).get(1).nodes().size() == 1);
    assertEquals(1, replicationOf(target));
  }

  @Test
  void aQuotaThatStopsTheRaiseDoesNotLeaveNewBlocksAtOneReplica() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    fs.setQuota(new Path("/cold"), HdfsConstants.QUOTA_DONT_SET, STRIPE + 3L * BLOCK);
    Content longer = file.appendTo(fs, BLOCK);
    assertEquals(1, replicationOf(file));
    Await.until("three replicas", () -> raid.blocks(file.path()).get(6).nodes().size() == 3);

    fs.setQuota(new Path("/cold"), HdfsConstants.QUOTA_DONT_SET, HdfsConstants.QUOTA_RESET);
    Await.until("the raise", () -> replicationOf(file) == 3);
    longer.verify(fs);
  }

  @Test
  void aFileThatIsEmptiedOrOverwrittenStartsAgainWithItsReplicas() throws IOException {
    Content emptied = encoded("/cold/a", STRIPE);
    Content overwritten = encoded("/cold/b", STRIPE);
    assertTrue(fs.truncate(path(emptied), 0));
    assertEquals(3, replicationOf(emptied));
    Content fresh = raid.write(overwritten.path(), BLOCK);
    assertEquals(3, replicationOf(fresh));
    raid.awaitSettled();
    assertEquals(Collections.emptyList(), stripeIds());
  }

  @Test
  void theMatesOfDeletedFilesGetANewStripeOrElseTheirReplicas() throws IOException {
    List<Content> files = encodedMates("/cold");
    long old = stripeOf(files.get(0)).id();
    fs.delete(path(files.remove(0)), false);
    raid.awaitSettled();
    assertNotEquals(old, stripeOf(files.get(0)).id());
    assertEquals(5, stripeOf(files.get(0)).data().size());

    while (files.size() > 1) {
      fs.delete(path(files.remove(0)), false);
    }
    raid.awaitReplicated("/cold");
    raid.awaitSettled();
    verify(files);
  }

  @Test
  void setrepIsObeyedAndTakesTheFileOutOfTheLayout() throws IOException {
    Content file = encoded("/eager/a", STRIPE);
    fs.setReplication(path(file), (short) 2);
    raid.awaitReplicated(file.path());
    raid.awaitSettled();
    assertEquals(2, replicationOf(file));
    assertEquals(Collections.emptyList(), stripeIds());
  }

  @Test
  void anOlderSnapshotHoldsTheReplicasAndItsEndLeavesTheStripeWellPlaced() throws IOException {
    Content file = raid.write("/cold/a", STRIPE);
    fs.allowSnapshot(new Path("/cold"));
    fs.createSnapshot(new Path("/cold"), "old");
    FileReport report = lab.client().command(FilesRequest.Action.RAID, file.path()).get(0);
    assertTrue(report.reason().contains("snapshot"), report.reason());
    assertTrue(raid.blocks(file.path()).stream().allMatch(block -> block.nodes().size() == 3));

    fs.deleteSnapshot(new Path("/cold"), "old");
    raid.awaitEncoded(file.path());
    raid.awaitSettled();
    file.verify(fs);
  }

  @Test
  void aFileThatLivesOnlyInASnapshotKeepsItsParityEvenAfterBeingRaised() throws IOException {
    Content file = encoded("/cold/a", STRIPE);
    List<Long> stripes = stripeIds();
    fs.allowSnapshot(new Path("/cold"));
    fs.createSnapshot(new Path("/cold"), "s");
    FileReport report = lab.client().command(FilesRequest.Action.UNRAID, file.path()).get(0);
    assertEquals(FileReport.Progress.FAILED, report.progress());
    assertTrue(report.reason().contains("snapshot"), report.reason());
    fs.delete(path(file), false);

    Content kept = file.at("/cold/.snapshot/s/a");
    lab.lose(raid.blocks(kept.path()).get(0).nodes());
    awaitReadable(kept.path());
    kept.verify(fs);
    assertEquals(stripes, stripeIds());
  }
}

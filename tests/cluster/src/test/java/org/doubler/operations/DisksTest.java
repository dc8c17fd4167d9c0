package org.doubler.operations;

import static org.apache.hadoop.fs.StorageType.ARCHIVE;
import static org.apache.hadoop.fs.StorageType.DISK;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.fs.StorageType;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Nodes with two disks and an archive, which fail, fill up and are balanced. */
@Tag("slow")
class DisksTest extends BothLayouts {
  private static final long MORE_THAN_ANY_DISK = 1L << 60;

  DisksTest() throws IOException {
    super(
        Lab.racks(3, 3)
            .eachNode(node -> node.useDisks(DISK, DISK, ARCHIVE))
            .set("dfs.datanode.failed.volumes.tolerated", 1)
            .set("dfs.datanode.disk.check.min.gap", "0s"),
        4,
        2);
  }

  /** As Hadoop's own tests do it: a file takes the place of the folder. */
  private static void breakDisk(Path disk) throws IOException {
    Path aside = disk.getParent().resolveSibling("broken");
    Files.move(disk, aside);
    Files.createFile(disk);
    FileUtils.deleteDirectory(aside.toFile());
  }

  private void replaceDisk(Node node, Path disk) throws IOException {
    lab.kill(node);
    Files.delete(disk);
    restartWithFull(node);
  }

  private void restartWithFull(Node node, StorageType... types) throws IOException {
    for (StorageType type : Arrays.asList(DISK, ARCHIVE)) {
      node.set(
          "dfs.datanode.du.reserved." + type.name().toLowerCase(Locale.ROOT),
          Arrays.asList(types).contains(type) ? MORE_THAN_ANY_DISK : 0);
    }
    lab.restart(node);
  }

  /** A striped block whose disk has a RAID member too. */
  private Replica besideAMember() throws IOException {
    Set<Path> disks = new HashSet<>();
    for (RaidStripe stripe : raid.stripes()) {
      stripe.members().forEach(member -> disks.add(member.replica().disk()));
    }
    return lab.groups("/").stream()
        .flatMap(group -> group.replicas().stream())
        .filter(replica -> disks.contains(replica.disk()))
        .findFirst()
        .get();
  }

  @Test
  void aDiskThatFailsUnreadIsNoticedAndItsBlocksAreRebuilt() throws IOException {
    Content striped = striped(3);
    Content cold = encoded(3);
    Replica replica = besideAMember();
    Path disk = replica.disk();
    Counters before = lab.agentCounters();

    breakDisk(disk);
    try {
      Await.until(
          "Hadoop to count the failure",
          () -> replica.node().hadoopCounters().total("VolumeFailures") > 0);
      Await.until("a layered repair", () -> countSince(before, "LayeredRepairs") > 0);
      awaitSettled();
      assertTrue(countSince(before, "RaidBlocksRebuilt") > 0);
      assertEquals(0, countSince(before, "Fallbacks"));
      verify(striped, cold);
    } finally {
      replaceDisk(replica.node(), disk);
    }
  }

  @Test
  void aFullNodeThatReturnsWithoutADiskHasItsMembersRebuiltElsewhere() throws IOException {
    Content cold = encoded(1);
    Node node = stripe().member(0).node();
    Path disk = stripe().member(0).replica().disk();

    lab.kill(node);
    breakDisk(disk);
    try {
      restartWithFull(node, DISK, ARCHIVE);
      raid.awaitSettled();
      assertNotEquals(node, stripe().member(0).node());
      verify(cold);
    } finally {
      replaceDisk(node, disk);
    }
  }

  @Test
  void fullDisksBesideAnEmptyArchiveFailNoTask() throws IOException {
    Node full = lab.node(1, 1);
    restartWithFull(full, DISK);
    try {
      Counters before = lab.agentCounters();
      Content striped = striped(2);
      Content cold = encoded(6);
      assertTrue(raid.stripes().stream().noneMatch(stripe -> stripe.memberOn(full).isPresent()));

      lab.lose(lab.node(1, 2));
      lab.awaitHealthy();
      raid.awaitEncoded(cold.path());

      assertAgentsRepairedBoth(before);
      assertEquals(ARCHIVE, stripe().memberOn(full).get().replica().storageType());
      verify(striped, cold);
    } finally {
      restartWithFull(full);
    }

    // The striped blocks had to leave the rack, and have waited for room in it.
    awaitSettled();
    lab.groups("/").forEach(group -> assertEquals(Arrays.asList(2, 2, 2), group.shape()));
  }

  @Test
  void theDiskBalancerEmptiesADiskOfBlocksAndLinks() throws IOException {
    Content striped = striped(3);
    Content cold = encoded(3);
    Replica replica = besideAMember();
    Node node = replica.node();
    Path from = replica.disk();
    Path to = node.disks().keySet().stream().filter(disk -> !disk.equals(from)).findFirst().get();
    Counters before = lab.agentCounters();

    HadoopCommands.emptyDisk(lab, node, from, to);
    Await.untilClear("the disk to be empty", () -> blockOrLinkOn(from));
    awaitSettled();
    assertEquals(0, countSince(before, "RaidBlocksRebuilt"));

    // The moved blocks must serve as helpers.
    lab.lose(nodeThat(other -> other.rack() != node.rack()));
    awaitSettled();
    verify(striped, cold);
  }

  private static Optional<String> blockOrLinkOn(Path disk) {
    try {
      return FileUtils.listFiles(disk.toFile(), new String[] {"meta"}, true).stream()
          .findFirst()
          .map(file -> "it has " + file);
    } catch (UncheckedIOException changedMeanwhile) {
      return Optional.of(changedMeanwhile.toString());
    }
  }
}

package org.doubler.availability;

import static org.doubler.availability.BothLayouts.writeEncoded;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.RollingUpgradeAction;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.hadoop.hdfs.server.datanode.DatanodeUtil;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Rollback;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hadoop rolls the namespace and the replicas back, but knows nothing of the links. */
@Tag("slow")
class RollbackTest {
  private Lab lab;

  @ParameterizedTest(name = "rolling: {0}")
  @ValueSource(booleans = {true, false})
  void retiredStripesReturnAndTheLinksOfLaterOnesGo(boolean rolling) throws IOException {
    // A DataNode that trusts the list it saved on stopping overlooks what returns from its trash.
    try (Lab started =
        BothLayouts.lab().set("dfs.datanode.replica.cache.expiry.time", "0s").start()) {
      lab = started;
      Content striped = BothLayouts.writeStriped(lab, "/striped");
      Content kept = writeEncoded(lab, "/cold/kept", 1);
      Content deleted = writeEncoded(lab, "/cold/deleted", 1);
      Content lowered = BothLayouts.writeReplicated(lab, "/later/lowered", BothLayouts.STRIPE);
      lab.raid().awaitSettled();
      if (rolling) {
        prepareRollingUpgrade();
      } else {
        upgradeLayout(kept);
      }

      RaidStripe retired = lab.raid().stripes(deleted.path()).get(0);
      lab.admin().delete(new Path(deleted.path()), false);
      lab.raid().encode(lowered.path());
      Content future = writeEncoded(lab, "/cold/future", 6);
      long reusedId = lab.raid().blocks(future.path()).get(0).block().getBlockId();
      List<java.nio.file.Path> releasedLinks = linksOf(retired);
      Await.until("the links to go", () -> releasedLinks.stream().noneMatch(Files::exists));
      long lastStripe = lab.raid().stripes().stream().mapToLong(RaidStripe::id).max().getAsLong();

      if (rolling) {
        Rollback.ofRollingUpgrade(lab);
      } else {
        Rollback.ofUpgrade(lab);
      }
      assertFalse(lab.admin().exists(new Path(future.path())));
      lab.raid().awaitEncoded(deleted.path());
      assertEquals(retired.id(), lab.raid().stripes(deleted.path()).get(0).id());
      lab.raid().awaitReplicated(lowered.path());

      awaitNoReplicaNewerThan(lowered);

      // Hadoop deals out the same block IDs and stamps again, now for other bytes.
      Content second = writeEncoded(lab, "/cold/second", 10);
      assertTrue(
          lab.raid().blocks(second.path()).stream()
              .anyMatch(block -> block.block().getBlockId() == reusedId));
      assertTrue(lab.raid().stripes().stream().anyMatch(stripe -> stripe.id() >= lastStripe));
      lab.raid().awaitSettled();
      new Shell(lab.client()).run(0, "verify", "/cold");
      BothLayouts.loseAndRepair(lab, striped, second);
      BothLayouts.verify(lab.admin(), kept, deleted, lowered);
    }
  }

  /** From then on, DataNodes move deleted replicas to their trash. */
  private void prepareRollingUpgrade() throws IOException {
    lab.admin().getClient().setSafeMode(SafeModeAction.SAFEMODE_ENTER);
    String pool = lab.admin().rollingUpgrade(RollingUpgradeAction.PREPARE).getBlockPoolId();
    lab.admin().getClient().setSafeMode(SafeModeAction.SAFEMODE_LEAVE);
    for (Node node : lab.nodes()) {
      java.nio.file.Path marker =
          node.dataFolder().resolve("current/" + pool + "/RollingUpgradeInProgress");
      Await.until(node + " to hear of the upgrade", () -> Files.exists(marker));
    }
  }

  /** Each DataNode renames its pool's folder, and links the replicas into a new one. */
  private void upgradeLayout(Content encoded) throws IOException {
    lab.nameNode().startNextWith("-upgrade");
    lab.restartAll();
    lab.raid().awaitEncoded(encoded.path());
    new Shell(lab.client()).run(0, "fsck", "/cold");
    assertEquals(0, lab.agentCounters().total("RaidBlocksCopied"));
    String pool = lab.raid().blocks(encoded.path()).get(0).block().getBlockPoolId();
    assertTrue(Files.exists(lab.node(1, 1).dataFolder().resolve("current/" + pool + "/previous")));
  }

  /** Hadoop itself would take such a replica for the next block that is given its ID. */
  private void awaitNoReplicaNewerThan(Content file) throws IOException {
    List<FileBlock> blocks = lab.raid().blocks(file.path());
    ExtendedBlock last = blocks.get(blocks.size() - 1).block();
    for (Node node : lab.nodes()) {
      File finalized =
          node.dataFolder()
              .resolve("current/" + last.getBlockPoolId() + "/current/finalized")
              .toFile();
      File folder = DatanodeUtil.idToBlockDir(finalized, last.getBlockId());
      Await.until(
          "Hadoop to delete the later replicas on " + node,
          () ->
              !folder.exists()
                  || Arrays.stream(folder.list())
                      .noneMatch(name -> Block.filename2id(name) > last.getBlockId()));
    }
  }

  private static List<java.nio.file.Path> linksOf(RaidStripe stripe) {
    List<java.nio.file.Path> links = new ArrayList<>();
    stripe.members().forEach(member -> links.add(member.linkFile(member.node())));
    return links;
  }
}

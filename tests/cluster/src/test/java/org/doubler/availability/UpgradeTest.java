package org.doubler.availability;

import static org.doubler.availability.BothLayouts.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Collection;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.RollingUpgradeAction;
import org.doubler.cli.Main;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Daemon;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Today's jar beside the real jars of earlier releases. In each mix, rack 1 is the older. */
@Tag("slow")
class UpgradeTest {
  private Lab lab;
  private Nameservice pair;

  private static void assumeBuildable(Install release) throws IOException {
    assumeTrue(release.isAvailable(), "git's history lacks " + release + ": fetch all of it");
  }

  @Test
  void agentsOfTheStripedReleaseRelayForTodaysAndTheOtherWayRound() throws IOException {
    assumeBuildable(Install.STRIPED_RELEASE);
    try (Lab started =
        Lab.racks(3, 4)
            .blockBytes(Lab.CELL_BYTES)
            .installOnNodes(node -> node.rack() == 1 ? Install.STRIPED_RELEASE : Install.FULL)
            .start()) {
      lab = started;
      Content file = lab.write("/file", "RS-6-3-1024k", 6 * Lab.CELL_BYTES);
      // Three blocks lie in each rack, so a repair stays in its rack, and sums come from others.
      for (int rack : new int[] {1, 2}) {
        Replica lost =
            lab.groups("/file").get(0).replicas().stream()
                .filter(replica -> replica.rack() == rack)
                .findFirst()
                .orElseThrow(AssertionError::new);
        Counters before = lab.agentCounters();
        lab.lose(lost.node());
        lab.awaitHealthy();
        Replica rebuilt = lab.groups("/file").get(0).replica(lost.index());
        assertEquals(rack, rebuilt.rack());
        assertTrue(rebuilt.isIdenticalTo(lost));
        BothLayouts.awaitCount(lab, before, "LayeredRepairs");
        assertEquals(0, lab.agentCounters().since(before).total("Fallbacks"));
        assertEquals(
            2L * Lab.CELL_BYTES, lab.agentCounters().since(before).total("CrossRackBytes"));
      }
      file.verify(lab.admin());
    }
  }

  @Test
  void aRollingUpgradeWorksAtEveryStageAndSoDoesTheWayBack() throws IOException {
    assumeBuildable(Install.RAID_RELEASE);
    try (Lab started =
        BothLayouts.lab()
            .nameservices(2)
            .set("dfs.namenode.checkpoint.check.period", 1)
            .install(Install.RAID_RELEASE)
            .start()) {
      lab = started;
      pair = lab.nameservices().get(0);
      Shell shell = new Shell(lab.client().install(Install.FULL));
      Content old = BothLayouts.writeEncoded(lab, "/cold/old", 2);
      lab.admin().rollingUpgrade(RollingUpgradeAction.PREPARE);
      Await.until(
          "the image to roll back to",
          () -> lab.admin().rollingUpgrade(RollingUpgradeAction.QUERY).createdRollbackImages());
      assertFalse(shell.fsckSaysPaused());
      assertSays(shell.run(1, "pause"), "is the caller's DoubleR newer?");

      try (Load load = new Load(lab, old)) {
        upgrade(lab.rack(2), load);
        upgrade(lab.rack(3), load);
        upgradeStandby();
        load.awaitRound();
      }
      rebuildIn(2, old);

      pair.failOver();
      JsonObject paused = shell.turn("pause");
      assertEquals(6, paused.get("nodes_heard").getAsInt());
      assertEquals(3, paused.get("nodes_too_old").getAsInt());
      shell.turn("resume");
      Content mixed = BothLayouts.writeEncoded(lab, "/cold/mixed", 2);
      shell.run(0, "scrub", old.path(), mixed.path());
      lab.client()
          .install(Install.RAID_RELEASE)
          .run(Main.class, "verify", old.path(), mixed.path());
      rebuildIn(1, old);

      // The older NameNode takes over what the newer one has stored.
      pair.failOver();
      rebuildIn(3, mixed);

      try (Load load = new Load(lab, old, mixed)) {
        pair.failOver();
        upgrade(lab.rack(1), load);
        upgradeStandby();
        lab.admin().rollingUpgrade(RollingUpgradeAction.FINALIZE);
        load.awaitRound();
      }
      lab.raid().awaitSettled();
      assertEquals(9, shell.turn("resume").get("nodes_heard").getAsInt());
      shell.run(0, "scrub", "/cold");
    }
  }

  private void upgrade(Collection<Node> nodes, Load load) throws IOException {
    for (Node node : nodes) {
      node.install(Install.FULL);
      lab.restart(node);
      load.awaitRound();
    }
  }

  private void upgradeStandby() throws IOException {
    Daemon standby = pair.standby();
    standby.install(Install.FULL);
    standby.startNextWith("-rollingUpgrade", "started");
    pair.restart(standby);
  }

  /** The code takes sums from both other racks. The lost node returns with today's jar. */
  private void rebuildIn(int rack, Content file) throws IOException {
    lab.awaitSettled();
    lab.raid().awaitEncoded(file.path());
    Node victim =
        lab.raid().stripes(file.path()).get(0).nodes().stream()
            .filter(node -> node.rack() == rack)
            .findFirst()
            .orElseThrow(AssertionError::new);
    Counters before = lab.agentCounters();
    lab.lose(victim);
    BothLayouts.awaitHealthy(lab);
    BothLayouts.awaitCount(lab, before, "RaidBlocksRebuilt");
    assertEquals(0, lab.agentCounters().since(before).total("Fallbacks"));
    file.verify(lab.admin());
    victim.install(Install.FULL);
    lab.restart(victim);
  }
}

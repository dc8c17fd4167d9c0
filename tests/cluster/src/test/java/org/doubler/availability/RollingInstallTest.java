package org.doubler.availability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Daemon;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.doubler.lab.Node;
import org.doubler.raid.Home;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The manual's steps to install and to uninstall, one daemon at a time, under load. */
@Tag("slow")
class RollingInstallTest {
  private Lab lab;
  private Nameservice pair;

  @Test
  void noUserNoticesDoubleRComeAndGo() throws IOException {
    try (Lab started = BothLayouts.lab().nameservices(2).install(Install.ABSENT).start()) {
      lab = started;
      pair = lab.nameservices().get(0);
      Content striped = BothLayouts.writeStriped(lab, "/striped");
      Content cold = BothLayouts.writeReplicated(lab, "/cold/file", 2 * BothLayouts.STRIPE);

      try (Load load = new Load(lab, striped, cold)) {
        // The NameNodes come last, so that the agents have given up on one without the plugin.
        rollDataNodes(Install.FULL, load);
        rollNameNodes(Install.FULL, load);
        lab.raid().awaitEncoded(cold.path());
      }
      lab.awaitSettled();
      lab.raid().awaitSettled();
      Node victim = BothLayouts.holderOfBoth(lab, striped, cold);
      BothLayouts.loseAndRepair(lab, striped, cold);
      lab.restart(victim);

      try (Load load = new Load(lab, striped, cold)) {
        Shell shell = new Shell(lab.client());
        shell.turn("pause");
        shell.run(0, "unraid", "/");
        Await.until("the last stripe to go", () -> lab.raid().metric("Stripes") == 0);
        rollNameNodes(Install.ABSENT, load);
        rollDataNodes(Install.ABSENT, load);
      }
      lab.admin().delete(new Path(Home.FOLDER), true);
      lab.raid().awaitReplicated("/cold");
      lab.raid().awaitNoLitter();
      lab.lose(victim);
      BothLayouts.awaitHealthy(lab);
      BothLayouts.verify(lab.admin(), striped, cold);
      assertEquals(0, lab.agentCounters().nodeCount());
      assertFalse(lab.admin().exists(new Path(Home.FOLDER)));
    }
  }

  private void rollDataNodes(Install install, Load load) throws IOException {
    for (Node node : lab.nodes()) {
      node.install(install);
      lab.restart(node);
      load.awaitRound();
    }
  }

  private void rollNameNodes(Install install, Load load) throws IOException {
    for (int turn = 0; turn < 2; turn++) {
      Daemon standby = pair.standby();
      standby.install(install);
      pair.restart(standby);
      pair.failOver();
      load.awaitRound();
    }
  }
}

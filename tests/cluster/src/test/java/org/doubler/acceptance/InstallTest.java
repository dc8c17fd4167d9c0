package org.doubler.acceptance;

import static java.util.Arrays.asList;
import static java.util.Collections.singleton;
import static java.util.stream.Collectors.toList;
import static org.doubler.acceptance.Policies.RS_6_3;
import static org.doubler.acceptance.Policies.RS_6_3_GROUP_BYTES;
import static org.doubler.lab.Lab.CELL_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One cluster of stock processes, before, with and after DoubleR. */
@Tag("slow")
class InstallTest {
  private static final Pattern NONE_MISPLACED =
      Pattern.compile("Unsatisfactory placement block groups:\\s+0 ");

  private final List<Content> files = new ArrayList<>();
  private Lab lab;

  @Test
  void installingMovesNothingAndRemovingStrandsNothing() throws Exception {
    // On four racks, Hadoop writes 3+2+2+2 and grouping writes 3+3+3.
    try (Lab started = Lab.racks(4, 3).install(Install.ABSENT).separateProcesses().start()) {
      lab = started;
      writeFiles("/before");
      lab.awaitPlaced();
      assertEquals(asList(3, 2, 2, 2), lab.groups("/before/full").get(0).shape());

      installAndSeeNothingMove();
      repairWhatStockHadoopWrote();

      lab.restart(deadNodes());
      lab.awaitSettled();
      writeFiles("/with");
      assertEquals(asList(3, 3, 3), lab.groups("/with/full").get(0).shape());
      removeAndSeeAllReadAndRepair();
    }
  }

  private void writeFiles(String folder) throws IOException {
    files.add(lab.write(folder + "/full", RS_6_3, 4 * RS_6_3_GROUP_BYTES));
    files.add(lab.write(folder + "/short", RS_6_3, 3 * CELL_BYTES - 1));
    files.add(lab.write(folder + "/tiny", RS_6_3, 1));
    files.add(lab.write(folder + "/xor", "XOR-2-1-1024k", 3 * CELL_BYTES));
    files.add(new Content(folder + "/replicated", CELL_BYTES).writeTo(lab.client().connect()));
  }

  private void installAndSeeNothingMove() throws Exception {
    String layout = lab.groups("/").toString();
    Traffic before = lab.network().traffic();
    // Grouping is the setting that most tempts a policy to move old blocks.
    lab.nameNode().set("dfs.doubler.striped.grouping", true);
    lab.reinstall(Install.FULL);
    assertEquals(lab.nodes().size(), lab.agentCounters().nodeCount());

    // Waiting cannot prove that no move is coming. fsck asks the policy about every group.
    String report = HadoopTools.fsck(lab);
    assertTrue(NONE_MISPLACED.matcher(report).find(), report);
    lab.awaitSettled();
    assertEquals(layout, lab.groups("/").toString());
    assertEquals(0, lab.network().traffic().since(before).totalBytes());
  }

  private void repairWhatStockHadoopWrote() throws IOException {
    List<BlockGroup> before = lab.groups("/");
    Node victim = lab.fullestNode();
    Recovery.from(lab, victim).assertLayered();

    List<BlockGroup> after = lab.groups("/");
    for (int i = 0; i < before.size(); i++) {
      for (Replica replica : before.get(i).replicas()) {
        if (!replica.node().equals(victim)) {
          assertEquals(replica.node(), after.get(i).replica(replica.index()).node());
        }
      }
    }
    Logs.assertNoDaemonWarned(lab);
  }

  private void removeAndSeeAllReadAndRepair() throws Exception {
    // A forgotten core-site.xml must do no harm.
    lab.nameNode().install(Install.ABSENT);
    lab.nodes()
        .forEach(
            node -> node.install(node.number() == 1 ? Install.CORE_SITE_ONLY : Install.ABSENT));
    lab.restartAll();
    assertEquals(0, lab.agentCounters().nodeCount());
    Await.until(
        "Hadoop to spread the grouped blocks again",
        () -> {
          lab.awaitPlaced();
          return lab.groups("/with/full").stream().allMatch(group -> group.shape().size() == 4);
        });

    Node victim = lab.groups("/with/full").get(0).replica(0).node();
    Recovery recovery = new Recovery(lab, singleton(victim));
    lab.kill(victim);
    for (Content file : files) {
      file.verify(lab.admin());
    }
    lab.declareDead(victim);
    recovery.await();
    for (Content file : files) {
      file.verify(lab.admin());
      assertTrue(file.path().endsWith("replicated") || HadoopTools.verifyEc(lab, file.path()));
    }
  }

  private List<Node> deadNodes() {
    return lab.nodes().stream().filter(node -> !node.isRunning()).collect(toList());
  }
}

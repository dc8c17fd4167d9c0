package org.doubler.monitoring;

import static org.doubler.availability.BothLayouts.assertSays;
import static org.doubler.monitoring.Operator.items;
import static org.doubler.monitoring.Operator.saidOf;
import static org.doubler.monitoring.Operator.text;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.stream.Collectors;
import org.doubler.lab.Await;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code doctor} among daemons that have all, part or none of DoubleR, or an earlier release. */
@Tag("slow")
class MixedInstallTest {
  private static final Install[] BY_RACK = {
    Install.FULL, Install.WITHOUT_LIBRARY, Install.ABSENT, Install.RAID_RELEASE
  };

  private static final String STOCK_PLACEMENT =
      "org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant";

  @Test
  void eachNodeIsToldApartWithOrWithoutARaidNode() throws IOException {
    assumeTrue(Install.RAID_RELEASE.isAvailable());
    try (Lab lab =
        Lab.racks(4, 1)
            .set("dfs.heartbeat.interval", "250ms")
            .installOnNodes(node -> BY_RACK[node.rack() - 1])
            .eachNode(
                node -> {
                  if (node.install() == Install.WITHOUT_LIBRARY) {
                    node.useOwnProcess();
                  }
                })
            .start()) {
      lab.admin().disableErasureCodingPolicy("RS-6-3-1024k");
      Operator operator = new Operator(lab.client());
      operator.awaitStatus(
          "each agent", seen -> inOrder(seen, "agent").equals("working impaired none earlier"));
      JsonObject report =
          operator.awaitFindings("problem library", "problem agents", "advice versions");
      assertEquals("answers refuses hangs_up answers", inOrder(report, "port"));
      assertSays(saidOf(report, "library"), "cannot load libdoubler.so");
      assertSays(saidOf(report, "agents"), lab.node(3, 1).host().address());
      assertEquals(0, lab.node(2, 1).agentCounters().total("Working"));
      Await.until("the gauge to agree", () -> lab.raid().metric("NodesWithoutAgent") == 2);

      lab.nameNode().install(Install.ABSENT);
      lab.restartNameNode();
      report = operator.awaitFindings("advice namenode", "problem library", "problem agents");
      assertSays(saidOf(report, "namenode"), "dfs.namenode.plugins");
      assertSays(operator.shell.run(1, "status"), "does not run DoubleR's RaidNode");

      lab.nameNode().install(Install.RAID_RELEASE);
      lab.restartNameNode();
      Await.until(
          "doctor to see the release",
          () -> operator.shell.run(4, "doctor").contains("RaidNode is of an earlier release"));
      assertSays(operator.shell.run(1, "status"), "earlier release");

      // Agents that were refused report again, unprompted.
      lab.nameNode().install(Install.FULL);
      lab.nameNode().set("dfs.block.placement.ec.classname", STOCK_PLACEMENT);
      lab.nameNode().set("dfs.namenode.audit.loggers", "default");
      lab.restartNameNode();
      operator.awaitFindings(
          "problem library",
          "problem agents",
          "advice versions",
          "problem placement",
          "advice raid-setup");
    }
  }

  private static String inOrder(JsonObject report, String member) {
    return items(report, "nodes").stream()
        .map(node -> text(node, member))
        .collect(Collectors.joining(" "));
  }
}

package org.doubler.regroup;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.doubler.acceptance.Encryption;
import org.doubler.acceptance.Recovery;
import org.doubler.cli.Main;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Host;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * One cluster with block tokens and encrypted transfers, from stock Hadoop through grouping and
 * back. Each test goes on from the one before.
 */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RegroupTest {
  private static final int CELL_BYTES = 64 << 10;
  private static final int BLOCK_BYTES = 4 * CELL_BYTES;
  private static final String RS_6_3 = "RS-6-3-64k";
  private static final String RS_3_2 = "RS-3-2-64k";
  private static final String GROUPING = "dfs.doubler.striped.grouping";
  private static final List<Integer> GROUPED = asList(3, 3, 3);
  private static final Path LOCK = new Path("/system/balancer.id");
  private static final List<Content> files = new ArrayList<>();

  @TempDir static java.nio.file.Path folder;
  private static Lab lab;
  private static Shell shell;

  @BeforeAll
  static void start() throws Exception {
    lab =
        Encryption.on(Lab.racksOfSizes(4, 4, 4, 2, 2, 1), folder)
            .install(Install.ABSENT)
            .blockBytes(BLOCK_BYTES)
            .eachNode(node -> node.useDisks(StorageType.DISK, StorageType.ARCHIVE))
            // So that no source is left out of a repair, which no forecast can know.
            .set("dfs.namenode.replication.max-streams", 100)
            .set("dfs.namenode.replication.max-streams-hard-limit", 100)
            .start();
    lab.admin()
        .addErasureCodingPolicies(
            new ErasureCodingPolicy[] {
              new ErasureCodingPolicy(new ECSchema("rs", 6, 3), CELL_BYTES),
              new ErasureCodingPolicy(new ECSchema("rs", 3, 2), CELL_BYTES)
            });
    lab.admin().mkdirs(new Path("/data/cold"));
    lab.admin().setStoragePolicy(new Path("/data/cold"), "COLD");
    files.add(lab.write("/data/wide", RS_6_3, 8 * 6 * BLOCK_BYTES + 8 * CELL_BYTES + 1));
    files.add(lab.write("/data/cold/narrow", RS_3_2, 4 * 3 * BLOCK_BYTES));
    files.add(lab.write("/data/short", RS_6_3, 3 * CELL_BYTES - 1));
    files.add(new Content("/data/replicated", 1000).writeTo(lab.admin()));
    lab.awaitPlaced();
    shell = new Shell(lab.client(), folder);
  }

  @AfterAll
  static void stop() throws IOException {
    if (lab != null) {
      lab.close();
    }
  }

  @Test
  @Order(1)
  void theForecastHoldsOnStockHadoop() throws IOException {
    shell
        .run(0, "report")
        .says("1 file, 1000 B: replicated, or in the RAID layout")
        .says("earns that back in");
    String alone =
        lab.client()
            .install(Install.FULL)
            .withoutClientSite()
            .run(Main.class, "report", "/data/")
            .toString();
    assertTrue(alone.contains("What regroup would move"), alone);
    assertForecastHolds("hadoop", Collections.singletonList(lab.node(1, 1)));
    assertForecastHolds("hadoop", lab.rack(4));
  }

  @Test
  @Order(2)
  void mistakesAndRefusalsMoveNothing() throws IOException {
    Traffic before = lab.network().traffic();
    shell.refuses("regroup /data", "lacks this release's placement policy");
    shell.run(0, "regroup /data --dry-run").says("a real run would refuse").says("Would group");
    shell.refuses("report /nowhere", "/nowhere: no such file or folder");
    Shell user = new Shell(lab.client().as("alice"), folder);
    user.refuses("report", "needs HDFS's superuser");
    user.refuses("regroup / --flat", "needs HDFS's superuser");
    assertEquals(0, lab.network().traffic().since(before).totalBytes());
  }

  @Test
  @Order(3)
  void theForecastHoldsWithLayeredRepair() throws IOException {
    lab.reinstall(Install.FULL);
    lab.awaitSettled();
    shell.refuses("regroup /data", "has grouping off");
    assertForecastHolds("layered", Collections.singletonList(lab.node(2, 1))).assertLayered();
    assertForecastHolds("layered", lab.rack(5)).assertLayered();
  }

  @Test
  @Order(4)
  void regroupMovesWhatTheReportCountedAndRepairsThenCostWhatItSaid() throws Exception {
    setGrouping(true);
    shell.run(0, "report");
    Shell.Output forecast =
        shell.run(0, "report " + lab.admin().getUri() + "/data/ /data/wide --json");
    long bytes = forecast.number("/bytes_to_move");
    assertEquals(bytes, shell.run(0, "regroup /data --dry-run --json").number("/moved_bytes"));
    shell.run(0, "regroup /data --dry-run");
    Traffic before = lab.network().traffic();

    Shell.Output moved =
        watchingSafety(() -> shell.run(0, "regroup /data/ --bandwidth 8388608 --json"));

    assertEquals(bytes, moved.number("/moved_bytes"));
    assertEquals(forecast.number("/blocks_to_move"), moved.number("/moved_blocks"));
    assertEquals(
        (double) bytes,
        (double) lab.network().traffic().since(before).crossRackBytes(),
        0.05 * bytes);
    assertShapes("/data/wide", GROUPED);
    assertShapes("/data/cold", asList(2, 2, 1));
    for (BlockGroup group : lab.groups("/data/cold")) {
      group.replicas().forEach(replica -> assertEquals(StorageType.ARCHIVE, replica.storageType()));
    }
    assertFalse(lab.admin().exists(LOCK));
    Shell.Output after = shell.run(0, "report --json");
    assertEquals(0, after.number("/bytes_to_move"));
    String wide = "/policies/1/node_losses/regrouped/cross_rack_bytes";
    assertEquals((double) forecast.number(wide), (double) after.number(wide), CELL_BYTES);
    assertForecastHolds("regrouped", Collections.singletonList(lab.node(3, 1))).assertLayered();
  }

  @Test
  @Order(5)
  void aDegradedGroupIsLeftAndABlockRepairedOutsideItsRackIsMovedBack() throws IOException {
    lab.write("/one", RS_6_3, 6 * BLOCK_BYTES);
    BlockGroup group = lab.groups("/one").get(0);
    Node holder = group.replica(0).node();
    Node spare =
        lab.rack(holder.rack()).stream()
            .filter(node -> !group.replicaOn(node).isPresent())
            .findFirst()
            .get();
    lab.kill(holder, spare);
    lab.admin().getClient().setSafeMode(SafeModeAction.SAFEMODE_ENTER);
    lab.declareDead(holder, spare);
    shell.run(0, "regroup /one --flat --dry-run").says("/one: a block is missing");
    assertEquals(1, shell.run(0, "report /one --json").number("/left_out/unsettled_groups/count"));
    shell.refuses("regroup /one", "safe mode");
    lab.admin().getClient().setSafeMode(SafeModeAction.SAFEMODE_LEAVE);
    lab.awaitSettled();
    assertShapes("/one", asList(3, 3, 2, 1));
    lab.restartEmpty(asList(holder, spare));

    shell.run(0, "regroup /one").says("Moved 1 block, 256 KiB.");

    assertShapes("/one", GROUPED);
    shell.run(0, "regroup /");
    assertShapes("/data/wide", GROUPED);
  }

  @Test
  @Order(6)
  void anOpenFileIsLeftAndARunningBalancerIsRespected() throws IOException {
    try (OutputStream open =
        lab.admin().createFile(new Path("/open")).ecPolicyName(RS_6_3).build()) {
      new Content("/open", 7 * BLOCK_BYTES).writeTo(open);
      shell
          .run(0, "regroup /open --flat")
          .says("/open: it is open for writing")
          .says("Moved 0 blocks");
      assertEquals(1, shell.run(0, "report /open --json").number("/left_out/open_files/count"));
    }
    lab.admin().delete(new Path("/open"), false);
    FSDataOutputStream balancer = lab.admin().create(LOCK);
    shell.refuses("regroup /one --flat", "the Balancer or another regroup is running");
    balancer.close();
    // A file that is left behind tells of copies that may still be on their way.
    shell.run(5, "regroup /one --flat --timeout 1s").says("an earlier run was cut off");
    assertShapes("/one", GROUPED);
    shell.run(0, "regroup /one --flat -D dfs.client.socket-timeout=2500").says("Moved 3 blocks");
    assertFalse(lab.admin().exists(LOCK));
  }

  @Test
  @Order(7)
  void aRunThatIsStoppedIsResumedWithNoMoveToSpare() throws Exception {
    long moves = shell.run(0, "regroup /one --dry-run --json").number("/moved_blocks");
    Traffic before = lab.network().traffic();
    watchingSafety(
        () -> {
          lab.client().run(StoppedRegroup.class, "/one");
          assertFalse(lab.admin().exists(LOCK));
          return shell.run(0, "regroup /one");
        });
    assertShapes("/one", GROUPED);
    assertEquals(moves, lab.network().traffic().since(before).totalBytes() / BLOCK_BYTES);
  }

  @Test
  @Order(8)
  void afterFlatAnUninstallMovesNothing() throws Exception {
    setGrouping(false);
    watchingSafety(() -> shell.run(0, "regroup / --flat"));
    lab.awaitSettled();
    String layout = lab.groups("/").toString();
    Traffic before = lab.network().traffic();
    lab.nameNode().install(Install.ABSENT);
    lab.restartNameNode();
    lab.awaitSettled();
    for (BlockGroup group : lab.groups("/")) {
      assertEquals(Math.min(6, group.replicas().size()), group.shape().size(), group.toString());
    }
    shell.refuses("regroup /", "lacks this release's placement policy");
    shell.run(0, "regroup / --flat").says("Moved 0 blocks");
    assertEquals(layout, lab.groups("/").toString());
    assertEquals(0, lab.network().traffic().since(before).totalBytes());
    for (Content file : files) {
      file.verify(lab.admin());
    }
  }

  private static void setGrouping(boolean isOn) throws IOException {
    lab.nameNode().set(GROUPING, isOn);
    lab.restartNameNode();
    lab.awaitSettled();
  }

  private static void assertShapes(String path, List<Integer> shape) throws IOException {
    for (BlockGroup group : lab.groups(path)) {
      assertEquals(shape, group.shape(), group.toString());
    }
  }

  /** Loses one node or one rack, compares the wire with the report, and brings the nodes back. */
  private static Recovery assertForecastHolds(String repairer, List<Node> victims)
      throws IOException {
    Recovery recovery = new Recovery(lab, victims);
    Host host = victims.get(0).host();
    boolean isRack = victims.size() > 1;
    JsonNode forecast = null;
    for (JsonNode row : shell.run(0, "report --json").json().get(isRack ? "racks" : "nodes")) {
      if (row.get(isRack ? "rack" : "host")
          .asText()
          .equals(isRack ? host.rackPath() : host.address())) {
        forecast = row.get(repairer);
      }
    }
    lab.lose(victims);
    recovery.await();
    double foreseen = forecast.get("cross_rack_bytes").asDouble();
    double crossed = (double) recovery.traffic().crossRackBytes();
    System.out.println(
        "Forecast for "
            + repairer
            + " and "
            + victims
            + ": "
            + foreseen
            + ", and on the wire "
            + crossed);
    assertEquals(recovery.lostBytes(), forecast.get("lost_bytes").asLong());
    // Hadoop draws lots among racks, and the wire also carries checksums and handshakes.
    assertEquals(foreseen, crossed, 0.1 * foreseen);
    lab.restartEmpty(victims);
    lab.awaitPlaced();
    return recovery;
  }

  /** All the while, each group must have enough blocks outside each rack. */
  private static Shell.Output watchingSafety(Callable<Shell.Output> work) throws Exception {
    FutureTask<Shell.Output> task = new FutureTask<>(work);
    new Thread(task).start();
    Await.until(
        "the command to end",
        () -> {
          for (BlockGroup group : lab.groups("/")) {
            long blocks = group.replicas().stream().map(Replica::index).distinct().count();
            for (int rack : group.blocksByRack().keySet()) {
              long outside =
                  group.replicas().stream()
                      .filter(held -> held.rack() != rack)
                      .map(Replica::index)
                      .distinct()
                      .count();
              assertTrue(outside >= blocks - group.policy().getNumParityUnits(), group.toString());
            }
            assertEquals(
                IntStream.range(
                        0, group.policy().getNumDataUnits() + group.policy().getNumParityUnits())
                    .filter(i -> group.blockLength(i) > 0)
                    .count(),
                blocks);
          }
          return task.isDone();
        });
    return task.get();
  }
}

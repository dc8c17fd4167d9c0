package org.doubler.placement;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.doubler.lab.Lab.CELL_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.DU;
import org.apache.hadoop.hdfs.DistributedFileSystem.HdfsDataOutputStreamBuilder;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.tools.DFSck;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The placement policy in a real cluster. Only the NameNode has DoubleR, which is all it needs. */
@Tag("every-hadoop")
class PlacementTest {
  private static final String GROUPING = "dfs.doubler.striped.grouping";
  private static final String RS_6_3 = "RS-6-3-1024k";
  private static final List<Integer> GROUPED = asList(3, 3, 3);

  private static Lab lab;
  private static Path leavingHosts;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    leavingHosts = Files.createFile(folder.resolve("exclude"));
    lab =
        Lab.racks(4, 4)
            .installOnNodes(node -> Install.ABSENT)
            .set(GROUPING, true)
            .set("dfs.hosts.exclude", leavingHosts)
            .set("dfs.namenode.decommission.interval", "1s")
            .start();
  }

  @AfterAll
  static void stop() throws IOException {
    lab.close();
  }

  @BeforeEach
  void reset() throws IOException {
    lab.reset();
  }

  /** Through a stock client. */
  private static Content write(
      String path, String policy, long length, InetSocketAddress... favored) throws IOException {
    lab.admin().enableErasureCodingPolicy(policy);
    Content content = new Content(path, length);
    HdfsDataOutputStreamBuilder file =
        lab.admin().createFile(new org.apache.hadoop.fs.Path(path)).ecPolicyName(policy);
    try (OutputStream out = (favored.length == 0 ? file : file.favoredNodes(favored)).build()) {
      content.writeTo(out);
    }
    lab.awaitHealthy(path);
    return content;
  }

  private static BlockGroup group(String path) throws IOException {
    return lab.groups(path).get(0);
  }

  @Test
  void switchingGroupingMovesNothing() throws IOException {
    write("/grouped", RS_6_3, 6 * CELL_BYTES);
    write("/short", RS_6_3, 1);
    write("/narrow", "RS-3-2-1024k", 3 * CELL_BYTES);
    assertEquals(GROUPED, group("/grouped").shape());
    assertEquals(asList(2, 1, 1), group("/short").shape());
    assertEquals(asList(2, 2, 1), group("/narrow").shape());

    assertNothingMovesWithGrouping(false);
    write("/flat", RS_6_3, 6 * CELL_BYTES);
    assertEquals(asList(3, 2, 2, 2), group("/flat").shape());
    assertNothingMovesWithGrouping(true);
  }

  private static void assertNothingMovesWithGrouping(boolean grouping) throws IOException {
    String before = lab.groups("/").toString();
    lab.set(GROUPING, grouping);
    lab.restartNameNode();
    // fsck asks the policy about every group, so this does not rest on how long we wait.
    assertTrue(fsck().matches("(?s).*Unsatisfactory placement block groups:\\s+0 .*"));
    lab.awaitSettled();
    assertEquals(before, lab.groups("/").toString());
  }

  private static String fsck() throws IOException {
    ByteArrayOutputStream report = new ByteArrayOutputStream();
    DFSck fsck =
        new DFSck(
            lab.client().install(Install.ABSENT).configuration(),
            new PrintStream(report, true, "UTF-8"));
    assertEquals(0, fsck.run(new String[] {"/"}));
    return report.toString("UTF-8");
  }

  @Test
  void favoredNodesAreGroupedToo() throws IOException {
    List<Node> favored = asList(lab.node(1, 1), lab.node(1, 2), lab.node(2, 1), lab.node(2, 2));
    int port = lab.admin().getDataNodeStats()[0].getXferPort();
    InetSocketAddress[] addresses =
        favored.stream()
            .map(node -> new InetSocketAddress(node.host().address(), port))
            .toArray(InetSocketAddress[]::new);
    write("/file", RS_6_3, 6 * CELL_BYTES, addresses);
    BlockGroup group = group("/file");
    assertEquals(GROUPED, group.shape());
    favored.forEach(node -> assertTrue(group.replicaOn(node).isPresent(), group::toString));
  }

  @Test
  void aRepairStaysInItsRackAndTheReturningNodeLeavesEachBlockOnce() throws IOException {
    // Beside a policy of eight blocks, only a look at the file tells this repair from a mend.
    ErasureCodingPolicy[] narrower = {
      new ErasureCodingPolicy(new ECSchema("rs", 6, 2), CELL_BYTES)
    };
    String added = lab.admin().addErasureCodingPolicies(narrower)[0].getPolicy().getName();
    try {
      Content file = write("/file", RS_6_3, 6 * CELL_BYTES);
      Replica lost = group("/file").replica(0);
      lab.lose(lost.node());
      lab.awaitSettled();
      Replica rebuilt = group("/file").replica(0);
      assertEquals(lost.rack(), rebuilt.rack());

      lab.restart(lost.node());
      Await.until(
          "one of the two copies to go",
          () -> Files.exists(lost.blockFile()) != Files.exists(rebuilt.blockFile()));
      lab.awaitSettled();
      assertEquals(GROUPED, group("/file").shape());
      file.verify(lab.admin());
    } finally {
      lab.admin().removeErasureCodingPolicy(added);
    }
  }

  @Test
  void aWholeRackCanBeDecommissioned() throws IOException {
    Content file = write("/file", RS_6_3, 6 * CELL_BYTES);
    List<Node> leaving = lab.rack(group("/file").replica(0).rack());
    try {
      decommission(leaving);
      Await.until(
          "the rack to be decommissioned",
          () ->
              Arrays.stream(lab.admin().getDataNodeStats(DatanodeReportType.LIVE))
                      .filter(DatanodeInfo::isDecommissioned)
                      .count()
                  == leaving.size());
      List<Replica> staying =
          group("/file").replicas().stream()
              .filter(r -> !leaving.contains(r.node()))
              .collect(toList());
      assertEquals(
          asList(0, 1, 2, 3, 4, 5, 6, 7, 8),
          staying.stream().map(Replica::index).collect(toList()));
      Map<Integer, Long> byRack = staying.stream().collect(groupingBy(Replica::rack, counting()));
      assertEquals(asList(3L, 3L, 3L), new ArrayList<>(byRack.values()));
      file.verify(lab.admin());
    } finally {
      decommission(Collections.emptyList());
    }
  }

  private static void decommission(List<Node> nodes) throws IOException {
    Files.write(leavingHosts, nodes.stream().map(node -> node.host().address()).collect(toList()));
    // refreshNodes would look for the settings on the classpath, which all daemons share here.
    lab.restartNameNode();
  }

  @Test
  void aMoveByTheBalancerIntoAFullRackIsMended() throws Exception {
    Content file = write("/file", RS_6_3, 6 * CELL_BYTES);
    BlockGroup before = group("/file");
    Node source = before.replica(0).node();
    Node target =
        lab.rack(before.replica(1).rack()).stream()
            .filter(node -> !before.replicaOn(node).isPresent())
            .findFirst()
            .get();
    assertNotEquals(source.rack(), target.rack());
    try {
      FullDisk.measureWith(FullDisk.class, lab, source);
      long copies = lab.hadoopCounters().total("BlocksReplicated");
      Client balancer =
          lab.client()
              .withoutClientSite()
              .set(
                  "dfs.block.placement.ec.classname",
                  "org.doubler.namenode.StripedPlacementPolicy");
      FullDisk.balance(balancer, source, target);
      Await.until("a mend", () -> lab.hadoopCounters().total("BlocksReplicated") > copies);
      lab.awaitSettled();
      assertFalse(group("/file").replicaOn(source).isPresent());
      assertEquals(before.blocksByRack(), group("/file").blocksByRack());
      file.verify(lab.admin());
    } finally {
      FullDisk.measureWith(DU.class, lab, source);
    }
  }
}

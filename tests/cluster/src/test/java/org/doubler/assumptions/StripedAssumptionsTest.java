package org.doubler.assumptions;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Hdfs;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSInputStream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.doubler.hadoop.ReconstructionPool;
import org.doubler.hadoop.ReconstructionTask;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.wire.Protocol;
import org.junit.jupiter.api.Test;

/** What the agent, the striped placement and the client take for granted. See docs/hadoop.md. */
class StripedAssumptionsTest extends SpiedLab {
  private static final String RS_3_2 = "RS-3-2-1024k";
  private static final int ROW = 3 * Lab.CELL_BYTES;
  private static final int XMITS_WEIGHT = 2;
  private static final int MAX_STREAMS = 2;
  private static final Path FILE = new Path("/file");

  StripedAssumptionsTest() throws IOException {
    super(
        Lab.racks(3, 2)
            .set("dfs.datanode.ec.reconstruction.xmits.weight", XMITS_WEIGHT)
            .set("dfs.namenode.replication.max-streams", MAX_STREAMS));
  }

  private BlockGroup group() throws IOException {
    return lab.groups("/file").get(0);
  }

  @Test
  void whatTheAgentHooksExistsWhenPluginsStartAndIsNeverReplaced() {
    for (Node node : lab.nodes()) {
      DataNode dataNode = Spies.dataNode(node);
      assertFalse(Spies.firstPartsOf(dataNode).contains(null));
      assertEquals(Spies.firstPartsOf(dataNode), Spies.hookedPartsOf(dataNode));
    }
  }

  @Test
  void aMissingPluginClassStopsTheDataNode() {
    Node node = lab.node(1, 1);
    node.set("dfs.datanode.plugins", "org.doubler.Missing");
    try {
      RuntimeException failure = assertThrows(RuntimeException.class, () -> lab.restart(node));
      assertTrue(failure.toString().contains("org.doubler.Missing"), failure::toString);
    } finally {
      node.set("dfs.datanode.plugins", Spies.Plugin.class.getName());
    }
  }

  @Test
  void aNodeWithoutAnAgentHangsUpOnOurMagicNumber() throws IOException {
    try (Socket socket = new Socket()) {
      socket.connect(Spies.dataNode(lab.node(1, 1)).getXferAddress());
      // Under the DataNode's own timeout of a minute, after which it would hang up on anyone.
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(new byte[] {Protocol.MAGIC >> 8, (byte) Protocol.MAGIC});
      assertEquals(-1, socket.getInputStream().read());
    }
  }

  @Test
  void aTaskComesToItsTargetWithRacksAndNoBusySourceAndCountsAsTransfers() throws Exception {
    Content file = lab.write("/file", RS_3_2, ROW);
    BlockGroup group = group();
    Node spare = lab.nodes().stream().filter(n -> !group.replicaOn(n).isPresent()).findAny().get();
    DataNode target = Spies.dataNode(spare);
    List<ReconstructionTask> tasks = new CopyOnWriteArrayList<>();
    CompletableFuture<Boolean> substituted = new CompletableFuture<>();
    ReconstructionPool.intercept(target, task -> tasks.add(task) && substituted.join());
    DatanodeDescriptor busy = Spies.descriptor(group.replica(1).node());
    try {
      IntStream.range(0, MAX_STREAMS)
          .forEach(i -> busy.incrementPendingReplicationWithoutTargets());
      lab.lose(group.replica(0).node());
      Await.until("a task", () -> !tasks.isEmpty());
      Await.until("k weighted transfers", () -> target.getXmitsInProgress() == 3 * XMITS_WEIGHT);
    } finally {
      IntStream.range(0, MAX_STREAMS)
          .forEach(i -> busy.decrementPendingReplicationWithoutTargets());
      substituted.complete(false);
    }

    ReconstructionTask task = tasks.get(0);
    assertEquals(RS_3_2, task.policy.getName());
    assertEquals(group.id(), task.group.getBlockId());
    assertEquals(ROW, task.group.getNumBytes());
    assertEquals(singletonList(seat(0, spare)), seats(task.targets));
    assertEquals(
        Stream.of(2, 3, 4).map(i -> seat(i, group.replica(i).node())).collect(toList()),
        seats(task.sources));

    lab.awaitHealthy();
    Await.until("Hadoop's task to lower the count", () -> target.getXmitsInProgress() == 0);
    file.verify(lab.admin());
  }

  private static String seat(int index, Node node) {
    return index + " " + node.host().address() + " " + node.host().rackPath();
  }

  private static List<String> seats(List<ReconstructionTask.Holder> holders) {
    return holders.stream()
        .map(h -> h.index + " " + h.node.getIpAddr() + " " + h.node.getNetworkLocation())
        .collect(toList());
  }

  @Test
  void anyDataNodeCanReportAnothersBlockAndThePolicyIsThenAskedWithNoLockHeld() throws IOException {
    lab.write("/file", RS_3_2, ROW);
    Replica bad = group().replica(1);
    Spies.NOTES.clear();

    Spies.dataNode(anyNodeBut(bad.node()))
        .reportRemoteBadBlock(Spies.descriptor(bad.node()), bad.block());

    Spies.awaitNote("repair /file wanted 1 live 4 bytes " + ROW + " unlocked");
    // Every holder, whatever the state of its block.
    Spies.awaitNote("excluded 5");
    lab.awaitHealthy();
    assertNotEquals(bad.node(), group().replica(1).node());
  }

  @Test
  void aShortGroupIsPlacedAsAFullOneAndJudgedByItsOwnBlocks() throws IOException {
    lab.write("/file", RS_3_2, 1);

    Spies.assertNoted("write /file wanted 5");
    Spies.awaitNote("verify 3");
    assertFalse(Spies.NOTES.contains("verify 5"));
  }

  @Test
  void hadoopWantsAGroupOnEveryRackAndAsksForARackForEachBlock() {
    BlockPlacementPolicy hadoops = Spies.blocks().getStriptedBlockPlacementPolicy();
    DatanodeInfo[] nodes = lab.nodes().stream().map(Spies::descriptor).toArray(DatanodeInfo[]::new);

    BlockPlacementStatus onTwoRacks = hadoops.verifyBlockPlacement(Arrays.copyOf(nodes, 4), 4);
    BlockPlacementStatus onAllThree = hadoops.verifyBlockPlacement(Arrays.copyOf(nodes, 5), 5);

    assertFalse(onTwoRacks.isPlacementPolicySatisfied());
    assertEquals(4 - 2, onTwoRacks.getAdditionalReplicasRequired());
    assertEquals(0, onAllThree.getAdditionalReplicasRequired());
  }

  @Test
  void aStreamKnowsOfADeadNodeBeforeTheNameNodeDoes() throws IOException {
    Content file = lab.write("/file", RS_3_2, ROW);
    Node dead = group().replica(0).node();
    lab.kill(dead);

    DistributedFileSystem fs = lab.client().connect();
    try (FSDataInputStream in = fs.open(FILE)) {
      byte[] read = new byte[100];
      in.readFully(0, read);
      file.verify(0, read);
      assertEquals(
          singletonList(dead.host().address()),
          fs.getClient().getDeadNodes((DFSInputStream) in.getWrappedStream()).keySet().stream()
              .map(DatanodeInfo::getIpAddr)
              .collect(toList()));
    }
    assertTrue(Spies.descriptor(dead).isAlive());
  }

  @Test
  void openFileGoesThroughOurOpenAndFileContextDoesNot() throws Exception {
    lab.write("/file", RS_3_2, ROW);
    Client client = lab.client().install(Install.FULL);
    FileSystem fs = client.connect();
    client.set("fs.AbstractFileSystem.hdfs.impl", Hdfs.class.getName());
    FileContext context = FileContext.getFileContext(client.configuration());

    try (FSDataInputStream opened = fs.open(FILE);
        FSDataInputStream built = fs.openFile(FILE).build().get();
        FSDataInputStream throughContext = context.open(FILE)) {
      assertNotEquals(HdfsDataInputStream.class, opened.getClass());
      assertEquals(opened.getClass(), built.getClass());
      assertEquals(HdfsDataInputStream.class, throughContext.getClass());
    }
  }
}

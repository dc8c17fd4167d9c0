package org.doubler.assumptions;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.DU;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.ReplicaAlreadyExistsException;
import org.apache.hadoop.hdfs.server.datanode.ReplicaHandler;
import org.apache.hadoop.hdfs.server.datanode.ReplicaInPipeline;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.ReplicaOutputStreams;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.SafeModeException;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocols;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.RefreshRegistry;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolClientSideTranslatorPB;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.hadoop.BlockTokens;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.placement.FullDisk;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** What the RAID layout takes for granted. See docs/hadoop.md. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RaidAssumptionsTest extends SpiedLab {
  private static final int LENGTH = 10_000;
  private static final Path FILE = new Path("/file");
  private static final String XATTR = "trusted.record";
  private static final String IDENTIFIER = "assumptions";

  RaidAssumptionsTest() throws IOException {
    super(
        Lab.racks(2, 2)
            .set("hadoop.security.authorization", true)
            .set("dfs.namenode.safemode.threshold-pct", 1));
  }

  private FileBlock write(String path, int replication) throws IOException {
    new Content(path, LENGTH).writeTo(lab.client().set("dfs.replication", replication).connect());
    Await.until("every replica", () -> block(path).replicas().size() == replication);
    return block(path);
  }

  private FileBlock block(String path) throws IOException {
    return lab.raid().blocks(path).get(0);
  }

  private static String trimmed(String added, String hint) {
    return "trim to 1 added " + added + " hint " + hint;
  }

  @Test
  void loweringABlockAsksThePolicyOnTheCallersThread() throws IOException {
    FileBlock block = write("/file", 3);
    FSNamesystem system = Spies.nameNode.getNamesystem();

    system.writeLock();
    try {
      BlockInfo stored = Spies.blocks().getStoredBlock(block.block().getLocalBlock());
      Spies.blocks().setReplication((short) 3, (short) 1, stored);
      Spies.assertNoted("trim on " + Thread.currentThread().getName());
    } finally {
      system.writeUnlock();
    }

    Await.until("one replica", () -> block("/file").replicas().size() == 1);
    long id = lab.admin().getClient().getFileInfo("/file").getFileId();
    lab.admin().setReplication(new Path("/.reserved/.inodes/" + id), (short) 1);
    assertEquals(1, lab.admin().getFileStatus(FILE).getReplication());
  }

  @Test
  void aNewReplicasHintReachesThePolicy() throws IOException {
    Replica old = write("/file", 1).replica();
    Node other = anyNodeBut(old.node());

    new Copy(old).storeOn(other, Spies.dataNode(old.node()).getDatanodeUuid());

    Spies.awaitNote(trimmed(other.host().address(), old.node().host().address()));
  }

  @Test
  void aTemporaryReplicaIsUnreadableAndBarsAnotherUntilItIsRemoved() throws IOException {
    Replica replica = write("/file", 1).replica();
    ExtendedBlock block = replica.block();
    FsDatasetSpi<?> holder = Spies.dataNode(replica.node()).getFSDataset();
    FsDatasetSpi<?> other = Spies.dataNode(anyNodeBut(replica.node())).getFSDataset();

    assertThrows(ReplicaAlreadyExistsException.class, () -> createTemporary(holder, block));
    createTemporary(other, block).close();
    assertTrue(other.getReplicaVisibleLength(block) < 0);
    assertThrows(ReplicaAlreadyExistsException.class, () -> createTemporary(other, block));
    other.unfinalizeBlock(block);
    assertNull(other.getVolume(block));
    createTemporary(other, block).close();
    other.unfinalizeBlock(block);
  }

  private static ReplicaHandler createTemporary(FsDatasetSpi<?> disks, ExtendedBlock block)
      throws IOException {
    return disks.createTemporary(StorageType.DISK, null, block, false);
  }

  @Test
  void aDecommissionWaitsWhileThePolicyGivesNoTarget() throws IOException {
    Node leaving = write("/file", 1).replica().node();
    Spies.refusesTargets = true;

    lab.decommission(leaving);

    String asked = "copy /file wanted 1 live 0 from " + leaving.host().address() + " null";
    // Ten rounds outlast the pause between two looks at the node.
    Await.until(asked, () -> Collections.frequency(Spies.NOTES, asked) > 10);
    assertTrue(Spies.descriptor(leaving).isDecommissionInProgress());
    Spies.refusesTargets = false;
    lab.awaitDecommissioned(leaving);
  }

  @Test
  void appendAndTruncateKeepABlocksIdAndAreAuditedBeforeTheyAreAnswered() throws IOException {
    ExtendedBlock written = write("/file", 1).block();

    new Content("/file", LENGTH).appendTo(lab.admin(), Lab.BLOCK_BYTES);
    Spies.assertNoted("audit append /file unlocked");
    ExtendedBlock appended = block("/file").block();
    assertRestamped(written, appended);
    assertEquals(1, lab.raid().blocks("/file").get(1).replicas().size());

    assertFalse(lab.admin().truncate(FILE, LENGTH / 2));
    Spies.assertNoted("audit truncate /file unlocked");
    Await.until("the truncate to end", () -> lab.admin().isFileClosed(FILE));
    assertRestamped(appended, block("/file").block());
  }

  private static void assertRestamped(ExtendedBlock before, ExtendedBlock after) {
    assertEquals(before.getBlockId(), after.getBlockId());
    assertTrue(after.getGenerationStamp() > before.getGenerationStamp());
  }

  @Test
  void aConcatTrimsItsSourceBeforeItIsAudited() throws IOException {
    write("/file", 1);
    write("/source", 3);

    lab.admin().concat(FILE, new Path[] {new Path("/source")});

    List<String> expected =
        Arrays.asList(
            trimmed("none", "none"), "trim within concatBlocks", "audit concat /file unlocked");
    assertEquals(expected, Spies.NOTES.stream().filter(expected::contains).collect(toList()));
  }

  @Test
  void theOtherEventsThatTheWatcherFollowsHaveTheirNames() throws IOException {
    write("/file", 1);

    lab.admin().setTimes(FILE, 1, 1);
    lab.admin().setReplication(FILE, (short) 2);
    lab.admin().rename(FILE, new Path("/second"));
    lab.admin().rename(new Path("/second"), new Path("/third"), Options.Rename.OVERWRITE);

    for (String event :
        Arrays.asList("create /file", "setTimes /file", "setReplication /file", "rename /second")) {
      Spies.assertNoted("audit " + event + " unlocked");
    }
    assertTrue(Spies.NOTES.stream().anyMatch(n -> n.matches("audit rename \\(.* /third .*")));
  }

  @Test
  void lostAndCorruptBlocksAreListedAndALostOneStillGetsAToken() throws Exception {
    Replica corrupt = write("/corrupt", 1).replica();
    Spies.dataNode(corrupt.node()).reportBadBlocks(corrupt.block());
    Await.until("the corrupt block to be listed", () -> isListedAsMissing(corrupt.block()));
    Replica lost = write("/file", 1).replica();
    assertFalse(isListedAsMissing(lost.block()));

    lab.lose(lost.node());

    Await.until("the lost block to be listed", () -> isListedAsMissing(lost.block()));
    assertEquals(2, Spies.blocks().getMissingBlocksCount());
    LocatedBlock located = lab.admin().getClient().getLocatedBlocks("/file", 0).get(0);
    assertEquals(0, located.getLocations().length);
    for (Node node : lab.runningNodes()) {
      BlockTokens tokens = new BlockTokens(Spies.dataNode(node));
      tokens.checkRead(located.getBlockToken(), lost.block());
      assertThrows(
          IOException.class, () -> tokens.checkRead(located.getBlockToken(), corrupt.block()));
    }
  }

  private static boolean isListedAsMissing(ExtendedBlock block) {
    FSNamesystem system = Spies.nameNode.getNamesystem();
    List<Block> listed = new ArrayList<>();
    system.readLock();
    try {
      Spies.blocks().getCorruptReplicaBlockIterator().forEachRemaining(listed::add);
    } finally {
      system.readUnlock();
    }
    return listed.contains(block.getLocalBlock());
  }

  /** Last, since a new NameNode trims no replica until it trusts every node's report. */
  @Test
  @Order(Integer.MAX_VALUE)
  void aBlockRestoredUnderItsOldNameEndsTheSafeModeThatItsLossCaused() throws IOException {
    Replica lost = write("/file", 1).replica();
    Copy copy = new Copy(lost);
    lab.admin().setXAttr(FILE, XATTR, new byte[] {7});
    lab.kill(lost.node());
    lab.restartNameNodeUnaided();
    NamenodeProtocols rpc = Spies.nameNode.getRpcServer();
    Await.until("the others", () -> Spies.nameNode.getNamesystem().getNumLiveDataNodes() == 3);

    assertTrue(Spies.nameNode.isInSafeMode());
    assertThrows(SafeModeException.class, () -> rpc.getBlockLocations("/file", 0, LENGTH));
    assertFalse(isListedAsMissing(lost.block()));
    BlockInfo stored = Spies.blocks().getStoredBlock(lost.block().getLocalBlock());
    assertEquals(0, Spies.blocks().countNodes(stored).liveReplicas());
    assertArrayEquals(new byte[] {7}, lab.admin().getXAttr(FILE, XATTR));
    assertAnyUserReachesARefreshHandler();

    copy.storeOn(anyNodeBut(lost.node()), null);

    Await.until("the end of safe mode", () -> !Spies.nameNode.isInSafeMode());
    new Content("/file", LENGTH).verify(lab.admin());
  }

  @Test
  void anyUserReachesARefreshHandlerUnderServiceAuthorization() throws IOException {
    assertAnyUserReachesARefreshHandler();
  }

  private void assertAnyUserReachesARefreshHandler() throws IOException {
    String large = String.join("", Collections.nCopies(200_000, "x"));
    Configuration conf = lab.client().configuration();
    RPC.setProtocolEngine(conf, GenericRefreshProtocolPB.class, ProtobufRpcEngine2.class);
    RefreshRegistry.defaultRegistry()
        .register(
            IDENTIFIER,
            (identifier, arguments) ->
                new RefreshResponse(0, Server.getRemoteUser().getUserName() + arguments[0]));
    try (GenericRefreshProtocolClientSideTranslatorPB line =
        new GenericRefreshProtocolClientSideTranslatorPB(
            RPC.getProxy(
                GenericRefreshProtocolPB.class,
                RPC.getProtocolVersion(GenericRefreshProtocolPB.class),
                Spies.nameNode.getNameNodeAddress(),
                UserGroupInformation.createRemoteUser("alice"),
                conf,
                NetUtils.getDefaultSocketFactory(conf)))) {
      RefreshResponse answer = line.refresh(IDENTIFIER, new String[] {large}).iterator().next();
      assertEquals("alice" + large, answer.getMessage());
    } finally {
      RefreshRegistry.defaultRegistry().unregisterAll(IDENTIFIER);
    }
  }

  @Test
  void theBalancerAsksThePolicyForReplicasAndCountsTheTargetAsAHolder() throws Exception {
    Node source = write("/file", 1).replica().node();
    Node target = anyNodeBut(source);
    try {
      FullDisk.measureWith(FullDisk.class, lab, source);

      // Or it would list the one block again and again, until it had seen gigabytes.
      FullDisk.balance(lab.client().set("dfs.balancer.max-size-to-move", LENGTH), source, target);

      String from = source.host().address();
      String to = target.host().address();
      Spies.assertNoted("movable from " + from + " to " + to + " among " + Arrays.asList(from, to));
      assertEquals(source, block("/file").replica().node());
    } finally {
      FullDisk.measureWith(DU.class, lab, source);
    }
  }

  /** A replica's two files, to be stored through the calls that the agent makes. */
  private static final class Copy {
    private final ExtendedBlock block;
    private final byte[] bytes;
    private final byte[] sums;

    Copy(Replica replica) throws IOException {
      block = replica.block();
      bytes = Files.readAllBytes(replica.blockFile());
      sums = Files.readAllBytes(replica.metaFile());
    }

    void storeOn(Node node, String hint) throws IOException {
      DataNode dataNode = Spies.dataNode(node);
      DataChecksum checksum = DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512);
      try (ReplicaHandler handler = createTemporary(dataNode.getFSDataset(), block)) {
        ReplicaInPipeline replica = handler.getReplica();
        try (ReplicaOutputStreams streams = replica.createStreams(true, checksum)) {
          streams.getDataOut().write(bytes);
          streams.getChecksumOut().write(sums);
        }
        replica.setNumBytes(bytes.length);
        dataNode.getFSDataset().finalizeBlock(block, false);
        dataNode.notifyNamenodeReceivedBlock(block, hint, replica.getStorageUuid(), false);
      }
    }
  }
}

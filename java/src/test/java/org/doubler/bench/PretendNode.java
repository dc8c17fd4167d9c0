package org.doubler.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.BlockListAsLongs;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants.NodeType;
import org.apache.hadoop.hdfs.server.common.StorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNodeLayoutVersion;
import org.apache.hadoop.hdfs.server.datanode.FinalizedReplica;
import org.apache.hadoop.hdfs.server.protocol.BlockCommand;
import org.apache.hadoop.hdfs.server.protocol.BlockReportContext;
import org.apache.hadoop.hdfs.server.protocol.DatanodeCommand;
import org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.NamespaceInfo;
import org.apache.hadoop.hdfs.server.protocol.ReceivedDeletedBlockInfo;
import org.apache.hadoop.hdfs.server.protocol.ReceivedDeletedBlockInfo.BlockStatus;
import org.apache.hadoop.hdfs.server.protocol.SlowDiskReports;
import org.apache.hadoop.hdfs.server.protocol.SlowPeerReports;
import org.apache.hadoop.hdfs.server.protocol.StorageBlockReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReceivedDeletedBlocks;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.util.Time;
import org.apache.hadoop.util.VersionInfo;

/** A DataNode that holds only the names of its blocks, and speaks Hadoop's protocol over RPC. */
final class PretendNode {
  private static final long CAPACITY_BYTES = 1L << 46;

  final String name;
  final String rack;
  final Map<Long, Block> replicas = new ConcurrentHashMap<>();

  private final int number;
  private final DatanodeStorage storage;
  private final BlockingQueue<ReceivedDeletedBlockInfo> untold = new LinkedBlockingQueue<>();
  private DatanodeProtocol nameNode;
  private DatanodeRegistration registration;
  private String pool;
  private long heartbeatDueMillis;

  PretendNode(int number, String rack) {
    this.number = number;
    this.rack = rack;
    name = "node" + number;
    storage = new DatanodeStorage("disk" + number);
  }

  void register(DatanodeProtocol with) throws IOException {
    nameNode = with;
    heartbeatDueMillis = 0;
    NamespaceInfo namespace = nameNode.versionRequest();
    pool = namespace.getBlockPoolID();
    StorageInfo version =
        new StorageInfo(
            DataNodeLayoutVersion.CURRENT_LAYOUT_VERSION,
            namespace.getNamespaceID(),
            namespace.getClusterID(),
            namespace.getCTime(),
            NodeType.DATA_NODE);
    // The port only tells the nodes apart. A NameNode never calls one.
    DatanodeID id = new DatanodeID("127.0.0.1", name, name, 1 + number, 0, 0, 0);
    registration =
        nameNode.registerDatanode(
            new DatanodeRegistration(
                id, version, new ExportedBlockKeys(), VersionInfo.getVersion()));
    registration.setNamespaceInfo(namespace);
  }

  void reportAll() throws IOException {
    BlockListAsLongs.Builder list = BlockListAsLongs.builder();
    replicas.values().forEach(block -> list.add(new FinalizedReplica(block, null, null)));
    StorageBlockReport[] reports = {new StorageBlockReport(storage, list.build())};
    nameNode.blockReport(registration, pool, reports, new BlockReportContext(1, 0, number, 0));
  }

  void heartbeatIfDue(long intervalMillis) throws IOException {
    if (Time.now() < heartbeatDueMillis) {
      return;
    }
    heartbeatDueMillis = Time.now() + intervalMillis;
    StorageReport[] disks = {
      new StorageReport(storage, false, CAPACITY_BYTES, 0, CAPACITY_BYTES, 0, 0)
    };
    DatanodeCommand[] commands =
        nameNode
            .sendHeartbeat(
                registration,
                disks,
                0,
                0,
                0,
                1,
                0,
                null,
                false,
                SlowPeerReports.EMPTY_REPORT,
                SlowDiskReports.EMPTY_REPORT)
            .getCommands();
    for (DatanodeCommand command : commands) {
      if (command.getAction() == DatanodeProtocol.DNA_REGISTER) {
        throw new IOException("the NameNode took " + name + " for dead: is the machine too busy?");
      }
      // Copies are not made: the only ones ordered are of the large file, and nothing awaits them.
      if (command.getAction() == DatanodeProtocol.DNA_INVALIDATE) {
        for (Block block : ((BlockCommand) command).getBlocks()) {
          replicas.remove(block.getBlockId());
          untold.add(new ReceivedDeletedBlockInfo(block, BlockStatus.DELETED_BLOCK, null));
        }
      }
    }
  }

  /** Any thread may call it. {@code replaces} is the node whose replica should go, or "". */
  void receive(Block block, String replaces) {
    if (replicas.putIfAbsent(block.getBlockId(), block) == null) {
      untold.add(new ReceivedDeletedBlockInfo(block, BlockStatus.RECEIVED_BLOCK, replaces));
    }
  }

  void reportChanges() throws IOException {
    List<ReceivedDeletedBlockInfo> news = new ArrayList<>();
    if (untold.drainTo(news) > 0) {
      StorageReceivedDeletedBlocks[] changes = {
        new StorageReceivedDeletedBlocks(storage, news.toArray(new ReceivedDeletedBlockInfo[0]))
      };
      nameNode.blockReceivedAndDeleted(registration, pool, changes);
    }
  }
}

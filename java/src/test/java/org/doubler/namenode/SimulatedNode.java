package org.doubler.namenode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.BlockListAsLongs;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants.NodeType;
import org.apache.hadoop.hdfs.server.common.StorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNodeLayoutVersion;
import org.apache.hadoop.hdfs.server.datanode.FinalizedReplica;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.protocol.DatanodeCommand;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.NamespaceInfo;
import org.apache.hadoop.hdfs.server.protocol.ReceivedDeletedBlockInfo;
import org.apache.hadoop.hdfs.server.protocol.ReceivedDeletedBlockInfo.BlockStatus;
import org.apache.hadoop.hdfs.server.protocol.SlowDiskReports;
import org.apache.hadoop.hdfs.server.protocol.SlowPeerReports;
import org.apache.hadoop.hdfs.server.protocol.StorageReceivedDeletedBlocks;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.net.StaticMapping;
import org.apache.hadoop.util.VersionInfo;

/** A DataNode that holds only the names of its blocks, and calls the NameNode directly. */
final class SimulatedNode {
  private static final long CAPACITY_BYTES = 1L << 44;

  final String rack;
  final DatanodeStorage storage;
  final Map<Long, Block> blocks = new HashMap<>();
  boolean alive;
  long freeBytes = CAPACITY_BYTES;
  int connections = 1;
  private final NameNode nameNode;
  private final DatanodeRegistration registration;

  SimulatedNode(NameNode nameNode, int number, String rack, StorageType type) throws IOException {
    this.nameNode = nameNode;
    this.rack = rack;
    String name = "node" + number;
    storage = new DatanodeStorage("disk" + number, DatanodeStorage.State.NORMAL, type);
    StaticMapping.addNodeToRack(name, rack);
    NamespaceInfo namespace = nameNode.getRpcServer().versionRequest();
    registration =
        new DatanodeRegistration(
            new DatanodeID("127.0.0.1", name, name, number, 0, 0, 0),
            new StorageInfo(
                DataNodeLayoutVersion.CURRENT_LAYOUT_VERSION,
                namespace.getNamespaceID(),
                namespace.getClusterID(),
                namespace.getCTime(),
                NodeType.DATA_NODE),
            new ExportedBlockKeys(),
            VersionInfo.getVersion());
    start();
  }

  /** Registers, and reports the blocks that it held before. */
  void start() throws IOException {
    alive = true;
    nameNode.getRpcServer().registerDatanode(registration);
    heartbeat();
    List<FinalizedReplica> replicas = new ArrayList<>();
    blocks.values().forEach(block -> replicas.add(new FinalizedReplica(block, null, null)));
    nameNode
        .getNamesystem()
        .getBlockManager()
        .processReport(registration, storage, BlockListAsLongs.encode(replicas), null);
  }

  void kill() throws IOException {
    alive = false;
    nameNode.getNamesystem().getBlockManager().getDatanodeManager().removeDatanode(registration);
  }

  DatanodeCommand[] heartbeat() throws IOException {
    long used = CAPACITY_BYTES - freeBytes;
    StorageReport[] disks = {
      new StorageReport(storage, false, CAPACITY_BYTES, used, freeBytes, used, 0)
    };
    return nameNode
        .getRpcServer()
        .sendHeartbeat(
            registration,
            disks,
            0,
            0,
            0,
            connections,
            0,
            null,
            false,
            SlowPeerReports.EMPTY_REPORT,
            SlowDiskReports.EMPTY_REPORT)
        .getCommands();
  }

  /** {@code replaces} is the source of a Balancer's move, or null. */
  void receive(Block block, SimulatedNode replaces) throws IOException {
    blocks.put(block.getBlockId(), block);
    report(block, BlockStatus.RECEIVED_BLOCK, replaces == null ? null : replaces.name());
  }

  void delete(Block block) throws IOException {
    Block held = blocks.remove(block.getBlockId());
    if (held != null) {
      report(held, BlockStatus.DELETED_BLOCK, null);
    }
  }

  private void report(Block block, BlockStatus status, String hint) throws IOException {
    ReceivedDeletedBlockInfo[] change = {
      new ReceivedDeletedBlockInfo(new Block(block), status, hint)
    };
    nameNode
        .getNamesystem()
        .processIncrementalBlockReport(
            registration, new StorageReceivedDeletedBlocks(storage, change));
  }

  String name() {
    return registration.getDatanodeUuid();
  }

  String address() {
    return registration.getXferAddr();
  }

  DatanodeDescriptor descriptor() {
    return nameNode.getNamesystem().getBlockManager().getDatanodeManager().getDatanode(name());
  }

  @Override
  public String toString() {
    return rack + "/" + name();
  }
}

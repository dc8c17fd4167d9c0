package org.doubler.namenode;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.CryptoProtocolVersion;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.SystemErasureCodingPolicies;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeAdminManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;
import org.apache.hadoop.hdfs.server.namenode.EditLogFileOutputStream;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.protocol.BlockCommand;
import org.apache.hadoop.hdfs.server.protocol.BlockECReconstructionCommand;
import org.apache.hadoop.hdfs.server.protocol.BlockECReconstructionCommand.BlockECReconstructionInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeCommand;
import org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocols;
import org.apache.hadoop.io.EnumSetWritable;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.net.StaticMapping;
import org.apache.hadoop.test.GenericTestUtils;
import org.doubler.config.Settings;

/**
 * A real NameNode whose DataNodes are simulated. Its monitors run only when {@link #settle} turns
 * them, so nothing waits on a clock.
 */
final class SimulatedCluster implements AutoCloseable {
  static final ErasureCodingPolicy RS_6_3 = systemPolicy("RS-6-3-1024k");
  static final ErasureCodingPolicy RS_3_2 = systemPolicy("RS-3-2-1024k");
  static final ErasureCodingPolicy RS_10_4 = systemPolicy("RS-10-4-1024k");
  static final ErasureCodingPolicy XOR_2_1 = systemPolicy("XOR-2-1-1024k");
  static final List<ErasureCodingPolicy> SYSTEM_POLICIES =
      Collections.unmodifiableList(Arrays.asList(XOR_2_1, RS_3_2, RS_6_3, RS_10_4));
  private static final int MAX_ROUNDS = 200;
  private static final String CLIENT = "client";

  /** What a NameNode runs. */
  enum Mode {
    HADOOP,
    GROUPING_OFF,
    GROUPING_ON
  }

  /** The cross-rack blocks of each repair, layered. */
  final List<Integer> repairCosts = new ArrayList<>();

  /** Blocks copied for a mend, a decommission or maintenance. */
  int copies;

  private final Configuration conf = new HdfsConfiguration();
  private final NameNode nameNode;
  private final Map<String, SimulatedNode> nodes = new LinkedHashMap<>();
  private final Map<Long, SimulatedGroup> groups = new HashMap<>();
  private int nextNumber = 1;
  private String lastCopy = "repairs";

  SimulatedCluster(File folder) throws IOException {
    conf.set(
        DFSConfigKeys.NET_TOPOLOGY_NODE_SWITCH_MAPPING_IMPL_KEY, StaticMapping.class.getName());
    conf.set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "1h");
    conf.set(DFSConfigKeys.DFS_NAMENODE_DECOMMISSION_INTERVAL_KEY, "1h");
    conf.setLong(DFSConfigKeys.DFS_NAMENODE_STALE_DATANODE_INTERVAL_KEY, 600_000);
    conf.setBoolean(DFSConfigKeys.DFS_NAMENODE_AVOID_STALE_DATANODE_FOR_WRITE_KEY, true);
    conf.setFloat(DFSConfigKeys.DFS_NAMENODE_INVALIDATE_WORK_PCT_PER_ITERATION, 1);
    conf.setBoolean(DFSConfigKeys.DFS_NAMENODE_EDITS_ASYNC_LOGGING, false);
    conf.set(DFSConfigKeys.FS_DEFAULT_NAME_KEY, "hdfs://127.0.0.1:0");
    conf.set(DFSConfigKeys.DFS_NAMENODE_HTTP_ADDRESS_KEY, "127.0.0.1:0");
    conf.set(DFSConfigKeys.DFS_NAMENODE_NAME_DIR_KEY, folder.toURI().toString());
    // A MiniDFSCluster without DataNodes would change how load and maintenance are handled.
    DefaultMetricsSystem.setMiniClusterMode(true);
    EditLogFileOutputStream.setShouldSkipFsyncForTesting(true);
    DFSTestUtil.formatNameNode(conf);
    nameNode = new NameNode(conf);
  }

  private static ErasureCodingPolicy systemPolicy(String name) {
    return SystemErasureCodingPolicies.getByName(name);
  }

  /** Starts afresh, with RS-6-3 alone enabled and with racks /r0, /r1 ... of these sizes. */
  void reset(Mode mode, int... rackSizes) throws Exception {
    rpc().delete("/files", true);
    GenericTestUtils.waitFor(() -> blockManager().getTotalBlocks() == 0, 2, 60_000);
    for (SimulatedNode node : nodes.values()) {
      administer(node, DatanodeAdminManager::stopDecommission);
      administer(node, DatanodeAdminManager::stopMaintenance);
      node.kill();
    }
    nodes.clear();
    groups.clear();
    repairCosts.clear();
    copies = 0;
    for (ErasureCodingPolicyInfo info : rpc().getErasureCodingPolicies()) {
      if (!info.getPolicy().isSystemPolicy() && !info.isRemoved()) {
        rpc().removeErasureCodingPolicy(info.getPolicy().getName());
      } else if (info.isEnabled()) {
        rpc().disableErasureCodingPolicy(info.getPolicy().getName());
      }
    }
    rpc().enableErasureCodingPolicy(RS_6_3.getName());
    rpc().mkdirs("/files", FsPermission.getDirDefault(), true);
    for (int rack = 0; rack < rackSizes.length; rack++) {
      addNodes("/r" + rack, rackSizes[rack], StorageType.DISK);
    }
    switchTo(mode);
  }

  /** As a restart does, this loads the policy and checks the placement of every group. */
  void switchTo(Mode mode) throws IOException {
    Class<?> policy =
        mode == Mode.HADOOP
            ? BlockPlacementPolicyRackFaultTolerant.class
            : StripedPlacementPolicy.class;
    conf.set(DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY, policy.getName());
    conf.setBoolean(Settings.GROUPING.key(), mode == Mode.GROUPING_ON);
    blockManager().refreshBlockPlacementPolicy(conf);
    blockManager()
        .processMisReplicatedBlocks(
            groups.values().stream()
                .map(group -> blockManager().getStoredBlock(group.block))
                .filter(Objects::nonNull)
                .collect(toList()));
  }

  List<SimulatedNode> addNodes(String rack, int count, StorageType type) throws IOException {
    List<SimulatedNode> added = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      SimulatedNode node = new SimulatedNode(nameNode, nextNumber++, rack, type);
      nodes.put(node.name(), node);
      added.add(node);
    }
    return added;
  }

  List<SimulatedNode> nodes() {
    return new ArrayList<>(nodes.values());
  }

  List<SimulatedNode> nodesIn(String rack) {
    return nodes.values().stream().filter(node -> node.rack.equals(rack)).collect(toList());
  }

  ErasureCodingPolicy addPolicy(int dataBlocks, int parityBlocks) throws IOException {
    ErasureCodingPolicy[] policy = {
      new ErasureCodingPolicy(new ECSchema("rs", dataBlocks, parityBlocks), 64 * 1024)
    };
    ErasureCodingPolicy added = rpc().addErasureCodingPolicies(policy)[0].getPolicy();
    rpc().enableErasureCodingPolicy(added.getName());
    return added;
  }

  /** A file of one full group, unless the {@link Write} is told otherwise. */
  Write write(ErasureCodingPolicy policy) {
    return new Write(policy);
  }

  /** The options of one write. */
  final class Write {
    private final ErasureCodingPolicy policy;
    private int cells = 100;
    private String storagePolicy;
    private String[] favored;
    private DatanodeInfo[] excluded;
    private int[] forcedRacks;

    private Write(ErasureCodingPolicy policy) {
      this.policy = policy;
    }

    Write cells(int count) {
      cells = count;
      return this;
    }

    Write storagePolicy(String name) {
      storagePolicy = name;
      return this;
    }

    Write favoring(List<SimulatedNode> wanted) {
      favored = wanted.stream().map(SimulatedNode::address).toArray(String[]::new);
      return this;
    }

    Write excluding(List<SimulatedNode> unwanted) {
      // A client sends copies, not the NameNode's own descriptors.
      excluded =
          unwanted.stream()
              .map(
                  node -> new DatanodeInfo.DatanodeInfoBuilder().setFrom(node.descriptor()).build())
              .toArray(DatanodeInfo[]::new);
      return this;
    }

    /** Overrules the NameNode: so many blocks go to /r0, so many to /r1, and so on. */
    Write laidOut(int... blocksInRack) {
      forcedRacks = blocksInRack;
      return this;
    }

    SimulatedGroup done() throws IOException {
      String path = "/files/" + groups.size();
      rpc().enableErasureCodingPolicy(policy.getName());
      long id =
          rpc()
              .create(
                  path,
                  FsPermission.getFileDefault(),
                  CLIENT,
                  new EnumSetWritable<>(EnumSet.of(CreateFlag.CREATE)),
                  true,
                  (short) 1,
                  DFSConfigKeys.DFS_BLOCK_SIZE_DEFAULT,
                  CryptoProtocolVersion.supported(),
                  policy.getName(),
                  storagePolicy)
              .getFileId();
      LocatedBlock located =
          rpc()
              .addBlock(
                  path, CLIENT, null, excluded, id, favored, EnumSet.noneOf(AddBlockFlag.class));
      ExtendedBlock block = new ExtendedBlock(located.getBlock());
      block.setNumBytes((long) cells * policy.getCellSize());
      SimulatedGroup group =
          new SimulatedGroup(path, policy, new Block(block.getLocalBlock()), nodes.values());
      groups.put(block.getBlockId(), group);
      List<SimulatedNode> forced = new ArrayList<>();
      for (int rack = 0; forcedRacks != null && rack < forcedRacks.length; rack++) {
        forced.addAll(nodesIn("/r" + rack).subList(0, forcedRacks[rack]));
      }
      for (int index : group.indexes()) {
        SimulatedNode node =
            forced.isEmpty() ? node(located.getLocations()[index]) : forced.remove(0);
        node.receive(group.block(index), null);
      }
      assertTrue(rpc().complete(path, CLIENT, block, id));
      return group;
    }
  }

  void decommission(List<SimulatedNode> leaving) {
    leaving.forEach(node -> administer(node, DatanodeAdminManager::startDecommission));
  }

  void startMaintenance(SimulatedNode node) {
    administer(node, (admin, descriptor) -> admin.startMaintenance(descriptor, Long.MAX_VALUE));
  }

  void stopMaintenance(SimulatedNode node) {
    administer(node, DatanodeAdminManager::stopMaintenance);
  }

  private void administer(
      SimulatedNode node, BiConsumer<DatanodeAdminManager, DatanodeDescriptor> change) {
    nameNode.getNamesystem().writeLock();
    try {
      change.accept(
          blockManager().getDatanodeManager().getDatanodeAdminManager(), node.descriptor());
    } finally {
      nameNode.getNamesystem().writeUnlock();
    }
  }

  /** Runs until the NameNode gives no more work, and fails if it still wants any done. */
  void settle() throws Exception {
    runUntilIdle();
    BlockManagerTestUtil.updateState(blockManager());
    assertEquals(0, blockManager().getLowRedundancyBlocksCount(), "groups left in the queue");
    assertEquals(0, blockManager().getPendingReconstructionBlocksCount(), "work left pending");
    for (SimulatedNode node : nodes.values()) {
      DatanodeDescriptor state = node.descriptor();
      if (state.isDecommissionInProgress() || state.isEnteringMaintenance()) {
        fail(node + " is still " + state.getAdminState());
      }
    }
  }

  void runUntilIdle() throws Exception {
    runRounds();
    // Repairs may be waiting for a queue that has only just drained.
    for (int done = -1; done < repairCosts.size() && hasLowRedundancy(); ) {
      done = repairCosts.size();
      Thread.sleep(BusyHelpers.LAG.toMillis());
      runRounds();
    }
  }

  private boolean hasLowRedundancy() {
    BlockManagerTestUtil.updateState(blockManager());
    return blockManager().getLowRedundancyBlocksCount() > 0;
  }

  private void runRounds() throws Exception {
    int idleRounds = 0;
    for (int round = 0; idleRounds < 3; round++) {
      if (round == MAX_ROUNDS) {
        fail("The NameNode is still giving work, such as " + lastCopy);
      }
      BlockManagerTestUtil.recheckDecommissionState(blockManager().getDatanodeManager());
      BlockManagerTestUtil.rescanPostponedMisreplicatedBlocks(blockManager());
      BlockManagerTestUtil.getComputedDatanodeWork(blockManager());
      idleRounds = heartbeats() ? 0 : idleRounds + 1;
    }
  }

  /** Whether any node had work. */
  boolean heartbeats() throws IOException {
    boolean worked = false;
    for (SimulatedNode node : nodes.values()) {
      if (node.alive) {
        for (DatanodeCommand command : node.heartbeat()) {
          worked |= obey(node, command);
        }
      }
    }
    return worked;
  }

  private boolean obey(SimulatedNode node, DatanodeCommand command) throws IOException {
    if (command instanceof BlockECReconstructionCommand) {
      for (BlockECReconstructionInfo task : ((BlockECReconstructionCommand) command).getECTasks()) {
        repair(task);
      }
      return true;
    }
    if (!(command instanceof BlockCommand)) {
      return false;
    }
    BlockCommand order = (BlockCommand) command;
    for (int i = 0; i < order.getBlocks().length; i++) {
      if (order.getAction() == DatanodeProtocol.DNA_TRANSFER) {
        copies++;
        lastCopy = describeCopy(order.getBlocks()[i], node, node(order.getTargets()[i][0]));
        node(order.getTargets()[i][0]).receive(order.getBlocks()[i], null);
      } else {
        node.delete(order.getBlocks()[i]);
      }
    }
    return true;
  }

  private String describeCopy(Block block, SimulatedNode from, SimulatedNode to) {
    SimulatedGroup group =
        groups.get(block.getBlockId() & ~HdfsServerConstants.BLOCK_GROUP_INDEX_MASK);
    List<?> holders = group.indexes().stream().map(group::holders).collect(toList());
    return "a copy from " + from + " to " + to + " for " + group.policy.getName() + " " + holders;
  }

  private void repair(BlockECReconstructionInfo task) throws IOException {
    SimulatedGroup group = groups.get(task.getExtendedBlock().getBlockId());
    repairCosts.add(remoteRacksNeeded(task, group));
    List<Integer> lost = group.indexes();
    for (byte[] held :
        Arrays.asList(task.getLiveBlockIndices(), task.getExcludeReconstructedIndices())) {
      for (byte index : held) {
        lost.remove(Integer.valueOf(index));
      }
    }
    for (int i = 0; i < Math.min(lost.size(), task.getTargetDnInfos().length); i++) {
      node(task.getTargetDnInfos()[i]).receive(group.block(lost.get(i)), null);
    }
  }

  private int remoteRacksNeeded(BlockECReconstructionInfo task, SimulatedGroup group) {
    Map<String, Integer> sources = new HashMap<>();
    for (DatanodeInfo source : task.getSourceDnInfos()) {
      sources.merge(node(source).rack, 1, Integer::sum);
    }
    Integer local = sources.remove(node(task.getTargetDnInfos()[0]).rack);
    int needed = group.indexes().size() - group.policy.getNumParityUnits();
    int remote = needed - (local == null ? 0 : local);
    return remote <= 0 ? 0 : RackCounts.of(sources.values()).fewestRacksFor(remote, remote);
  }

  private SimulatedNode node(DatanodeInfo info) {
    return nodes.get(info.getDatanodeUuid());
  }

  NamenodeProtocols rpc() {
    return nameNode.getRpcServer();
  }

  BlockManager blockManager() {
    return nameNode.getNamesystem().getBlockManager();
  }

  Configuration conf() {
    return conf;
  }

  @Override
  public void close() {
    nameNode.stop();
    nameNode.join();
  }
}

package org.doubler.assumptions;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.util.ServicePlugin;
import org.doubler.lab.Await;
import org.doubler.lab.Install;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;

/**
 * Stand in Hadoop's extension points where DoubleR's classes would, and note what Hadoop does
 * there. Hadoop makes them itself, so their notes are static, and serve one lab in this JVM.
 */
public final class Spies {
  static final List<String> NOTES = new CopyOnWriteArrayList<>();

  static volatile NameNode nameNode;

  /** Makes the policy for replicas find no target. */
  static volatile boolean refusesTargets;

  private static final Map<String, DataNode> DATA_NODES = new ConcurrentHashMap<>();

  /** What each DataNode had when its plugins started. */
  private static final Map<DataNode, List<Object>> FIRST_PARTS = new ConcurrentHashMap<>();

  private Spies() {}

  /** Stock Hadoop, with nothing of DoubleR's in its settings. */
  static LabBuilder on(LabBuilder lab) {
    return lab.install(Install.ABSENT)
        .set("dfs.namenode.plugins", Plugin.class.getName())
        .set("dfs.datanode.plugins", Plugin.class.getName())
        .set("dfs.block.placement.ec.classname", StripedPolicy.class.getName())
        .set("dfs.block.replicator.classname", ReplicaPolicy.class.getName())
        .set("dfs.namenode.audit.loggers", "default," + Auditor.class.getName());
  }

  /** Lets go of the daemons of a lab that has closed. */
  static void forget() {
    NOTES.clear();
    DATA_NODES.clear();
    FIRST_PARTS.clear();
    nameNode = null;
  }

  static DataNode dataNode(Node node) {
    return DATA_NODES.get(node.host().address());
  }

  static BlockManager blocks() {
    return nameNode.getNamesystem().getBlockManager();
  }

  static DatanodeDescriptor descriptor(Node node) {
    return blocks().getDatanodeManager().getDatanode(dataNode(node).getDatanodeUuid());
  }

  static List<Object> hookedPartsOf(DataNode node) {
    return Arrays.asList(
        node.getSaslServer(),
        node.getErasureCodingWorker(),
        node.getXferAddress(),
        node.getDnConf(),
        node.getBlockPoolTokenSecretManager());
  }

  static List<Object> firstPartsOf(DataNode node) {
    return FIRST_PARTS.get(node);
  }

  static void assertNoted(String note) {
    assertTrue(NOTES.contains(note), () -> note + " is not among " + NOTES);
  }

  static void awaitNote(String note) throws IOException {
    Await.untilClear(
        note, () -> NOTES.contains(note) ? Optional.empty() : Optional.of("there are " + NOTES));
  }

  private static void note(Object... words) {
    NOTES.add(Arrays.stream(words).map(String::valueOf).collect(joining(" ")));
  }

  private static String lock() {
    return nameNode.getNamesystem().hasReadLock() ? "locked" : "unlocked";
  }

  private static String addressOf(Object node) {
    return node instanceof DatanodeDescriptor ? ((DatanodeDescriptor) node).getIpAddr() : "none";
  }

  /** For the NameNode and the DataNodes. */
  public static final class Plugin implements ServicePlugin {
    @Override
    public void start(Object service) {
      if (service instanceof NameNode) {
        nameNode = (NameNode) service;
      } else {
        DataNode node = (DataNode) service;
        FIRST_PARTS.put(node, hookedPartsOf(node));
        DATA_NODES.put(node.getConf().get("dfs.datanode.hostname"), node);
      }
    }

    @Override
    public void stop() {}

    @Override
    public void close() {}
  }

  /** Hadoop's own policy for striped blocks. */
  public static final class StripedPolicy extends BlockPlacementPolicyRackFaultTolerant {
    @Override
    public DatanodeStorageInfo[] chooseTarget(
        String path,
        int wanted,
        org.apache.hadoop.net.Node writer,
        List<DatanodeStorageInfo> live,
        boolean returnLive,
        Set<org.apache.hadoop.net.Node> excluded,
        long bytes,
        BlockStoragePolicy storage,
        EnumSet<AddBlockFlag> flags) {
      if (live.isEmpty()) {
        note("write", path, "wanted", wanted);
      } else {
        note("repair", path, "wanted", wanted, "live", live.size(), "bytes", bytes, lock());
        note("excluded", excluded.size());
      }
      return super.chooseTarget(
          path, wanted, writer, live, returnLive, excluded, bytes, storage, flags);
    }

    @Override
    public BlockPlacementStatus verifyBlockPlacement(DatanodeInfo[] holders, int blocks) {
      note("verify", blocks);
      return super.verifyBlockPlacement(holders, blocks);
    }
  }

  /** Hadoop's own policy for replicas. */
  public static final class ReplicaPolicy extends BlockPlacementPolicyDefault {
    @Override
    public DatanodeStorageInfo[] chooseTarget(
        String path,
        int wanted,
        org.apache.hadoop.net.Node source,
        List<DatanodeStorageInfo> live,
        boolean returnLive,
        Set<org.apache.hadoop.net.Node> excluded,
        long bytes,
        BlockStoragePolicy storage,
        EnumSet<AddBlockFlag> flags) {
      note("copy", path, "wanted", wanted, "live", live.size(), "from", addressOf(source), flags);
      return refusesTargets
          ? DatanodeStorageInfo.EMPTY_ARRAY
          : super.chooseTarget(
              path, wanted, source, live, returnLive, excluded, bytes, storage, flags);
    }

    @Override
    public List<DatanodeStorageInfo> chooseReplicasToDelete(
        Collection<DatanodeStorageInfo> available,
        Collection<DatanodeStorageInfo> candidates,
        int expected,
        List<StorageType> excessTypes,
        DatanodeDescriptor added,
        DatanodeDescriptor hint) {
      note("trim to", expected, "added", addressOf(added), "hint", addressOf(hint));
      note("trim on", Thread.currentThread().getName());
      if (Arrays.stream(Thread.currentThread().getStackTrace())
          .anyMatch(frame -> frame.getMethodName().equals("concatBlocks"))) {
        note("trim within concatBlocks");
      }
      return super.chooseReplicasToDelete(
          available, candidates, expected, excessTypes, added, hint);
    }

    /** Only the Balancer asks. */
    @Override
    public boolean isMovable(
        Collection<DatanodeInfo> locations, DatanodeInfo source, DatanodeInfo target) {
      Object among = locations.stream().map(DatanodeInfo::getIpAddr).collect(toList());
      note("movable from", source.getIpAddr(), "to", target.getIpAddr(), "among", among);
      return false;
    }
  }

  /** An event on the thread that serves the call comes before the call's answer. */
  public static final class Auditor implements AuditLogger {
    @Override
    public void initialize(Configuration conf) {}

    @Override
    public void logAuditEvent(
        boolean succeeded,
        String user,
        InetAddress address,
        String command,
        String source,
        String destination,
        FileStatus status) {
      if (succeeded && Server.isRpcInvocation() && nameNode != null) {
        note("audit", command, destination == null ? source : destination, lock());
      }
    }
  }
}

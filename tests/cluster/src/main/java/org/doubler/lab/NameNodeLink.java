package org.doubler.lab;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.BlockReportOptions;
import org.apache.hadoop.hdfs.protocol.ClientDatanodeProtocol;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.protocolPB.DatanodeProtocolClientSideTranslatorPB;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.NamespaceInfo;
import org.apache.hadoop.ipc.RPC;
import org.doubler.raid.Home;

/** All that the lab asks of the NameNode or tells it, through its ordinary protocols. */
final class NameNodeLink {
  private static final String STATE_BEAN = "Hadoop:service=*,name=FSNamesystemState*";
  private static final String COPIES_EXPECTED = "PendingReconstructionBlocks";
  private static final List<String> WORK_QUEUES =
      Arrays.asList("LowRedundancyBlocks", COPIES_EXPECTED, "PendingDeletionBlocks");

  private final Daemon nameNode;
  private final DistributedFileSystem fs;
  private final Function<DatanodeInfo, Node> nodes;

  NameNodeLink(Daemon nameNode, DistributedFileSystem fs, Function<DatanodeInfo, Node> nodes) {
    this.nameNode = nameNode;
    this.fs = fs;
    this.nodes = nodes;
  }

  void awaitAnswer() throws IOException {
    Await.untilClear(
        "the NameNode to start",
        () -> {
          nameNode.requireAlive();
          try {
            fs.getClient().datanodeReport(DatanodeReportType.ALL);
            return Optional.empty();
          } catch (IOException notYet) {
            return Optional.of(notYet.toString());
          }
        });
  }

  /** Waits for a full block report from each node, made after {@code sinceMillis}. */
  void awaitReports(Collection<Node> expected, long sinceMillis) throws IOException {
    Await.untilClear(
        "block reports",
        () -> {
          List<Node> silent = new ArrayList<>(expected);
          for (DatanodeInfo info : fs.getDataNodeStats()) {
            if (info.getLastBlockReportTime() >= sinceMillis) {
              silent.remove(nodes.apply(info));
            }
          }
          for (Node node : silent) {
            node.requireAlive();
          }
          return silent.isEmpty() ? Optional.empty() : Optional.of(silent + " sent none");
        });
  }

  /** As {@code hdfs dfsadmin -triggerBlockReport} does. */
  void orderBlockReports(Collection<Node> chosen) throws IOException {
    for (DatanodeInfo info : fs.getDataNodeStats(DatanodeReportType.LIVE)) {
      if (chosen.contains(nodes.apply(info))) {
        ClientDatanodeProtocol node =
            DFSUtilClient.createClientDatanodeProtocolProxy(info, fs.getConf(), 0, false);
        try {
          node.triggerBlockReport(new BlockReportOptions.Factory().build());
        } catch (IOException stale) {
          // The idle connection was to the node's last process.
          node.triggerBlockReport(new BlockReportOptions.Factory().build());
        } finally {
          RPC.stopProxy(node);
        }
      }
    }
  }

  void awaitDecommissioned(Node node) throws IOException {
    Await.untilClear(
        node + " to be decommissioned",
        () ->
            Arrays.stream(fs.getDataNodeStats())
                .filter(info -> nodes.apply(info).equals(node) && !info.isDecommissioned())
                .findFirst()
                .map(info -> "it is " + info.getAdminState()));
  }

  /** Deletes every snapshot, and every file but those that DoubleR must purge itself. */
  void deleteUsersFiles() throws IOException {
    for (String folder : Namespace.snapshottableFolders(fs.getClient())) {
      for (FileStatus snapshot : fs.listStatus(new Path(folder, ".snapshot"))) {
        fs.deleteSnapshot(new Path(folder), snapshot.getPath().getName());
      }
    }
    for (FileStatus top : fs.listStatus(new Path("/"))) {
      if (!top.getPath().toUri().getPath().equals(Home.FOLDER)) {
        fs.delete(top.getPath(), true);
      }
    }
  }

  /** In safe mode, the NameNode schedules no repair. */
  void enterSafeMode() throws IOException {
    fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_ENTER);
  }

  void leaveSafeMode() throws IOException {
    fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_LEAVE);
  }

  /**
   * Sends the report that a DataNode sends when its last disk fails. The NameNode then drops the
   * node and its blocks, as it does when heartbeats expire.
   */
  void reportFailed(Collection<Node> failed) throws IOException {
    // A repair scheduled between two reports would count on a dead source.
    boolean pause =
        failed.size() > 1 && !fs.getClient().setSafeMode(SafeModeAction.SAFEMODE_GET, false);
    if (pause) {
      enterSafeMode();
    }
    try (DatanodeProtocolClientSideTranslatorPB rpc =
        new DatanodeProtocolClientSideTranslatorPB(
            DFSUtilClient.getNNAddress(fs.getConf()), fs.getConf())) {
      NamespaceInfo namespace = namespace(rpc);
      for (DatanodeInfo info : fs.getDataNodeStats()) {
        if (failed.contains(nodes.apply(info))) {
          rpc.errorReport(
              new DatanodeRegistration(
                  info, namespace, new ExportedBlockKeys(), namespace.getSoftwareVersion()),
              DatanodeProtocol.FATAL_DISK_ERROR,
              "killed by the lab");
        }
      }
    }
    if (pause) {
      leaveSafeMode();
    }
  }

  private static NamespaceInfo namespace(DatanodeProtocol rpc) throws IOException {
    try {
      return rpc.versionRequest();
    } catch (IOException stale) {
      // Hadoop keeps idle connections, even one to a NameNode that has since restarted.
      return rpc.versionRequest();
    }
  }

  List<BlockGroup> groups(Path path) throws IOException {
    List<BlockGroup> groups = new ArrayList<>();
    for (FileStatus status : fs.listStatus(path)) {
      if (status.getPath().toUri().getPath().equals(Home.FOLDER)) {
        continue;
      }
      if (status.isDirectory()) {
        groups.addAll(groups(status.getPath()));
      } else if (status.isErasureCoded()) {
        String file = status.getPath().toUri().getPath();
        LocatedBlocks blocks = fs.getClient().getLocatedBlocks(file, 0, status.getLen());
        for (LocatedBlock block : blocks.getLocatedBlocks()) {
          groups.add(
              new BlockGroup(
                  file, blocks.getErasureCodingPolicy(), (LocatedStripedBlock) block, nodes));
        }
      }
    }
    return groups;
  }

  boolean expectsCopies() throws IOException {
    return Long.parseLong(nameNode.bean(STATE_BEAN).get(COPIES_EXPECTED)) > 0;
  }

  /** The first of the NameNode's queues that is not empty. */
  Optional<String> workInHand() throws IOException {
    // The queues are read one by one, so one reading can miss a group that moves between them.
    Optional<String> first = busyQueue();
    return first.isPresent() ? first : busyQueue();
  }

  private Optional<String> busyQueue() throws IOException {
    Map<String, String> state = nameNode.bean(STATE_BEAN);
    return WORK_QUEUES.stream()
        .filter(queue -> Long.parseLong(state.get(queue)) != 0)
        .map(queue -> queue + " is " + state.get(queue))
        .findFirst();
  }
}

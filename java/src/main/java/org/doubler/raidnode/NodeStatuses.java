package org.doubler.raidnode;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.util.Time;
import org.doubler.raid.Node;
import org.doubler.status.NodeStatus;
import org.doubler.status.NodeStatus.Agent;
import org.doubler.status.NodeStatus.State;

/** Joins what Hadoop, the polls and the vitals say of each DataNode. */
final class NodeStatuses {
  private static final int SILENT_HEARTBEATS = 10;

  private NodeStatuses() {}

  /** By rack and address. {@code term} is empty on a standby. */
  static List<NodeStatus> of(
      DatanodeManager dataNodes, Optional<Shared> term, long heartbeatMillis) {
    Set<DatanodeDescriptor> known = dataNodes.getDatanodes();
    List<NodeStatus> nodes = new ArrayList<>();
    for (DatanodeDescriptor node : known) {
      if (node.isAlive() || !node.isDecommissioned()) {
        NodeStatus status =
            new NodeStatus(
                node.getXferAddr(),
                node.getHostName(),
                node.getNetworkLocation(),
                stateOf(node, heartbeatMillis));
        term.ifPresent(shared -> describeAgent(node, shared, status));
        nodes.add(status);
      }
    }
    term.ifPresent(
        shared ->
            shared.vitals.keepOnly(
                known.stream().map(DatanodeDescriptor::getDatanodeUuid).collect(toSet())));
    nodes.sort(Comparator.<NodeStatus, String>comparing(n -> n.rack).thenComparing(n -> n.address));
    return nodes;
  }

  private static State stateOf(DatanodeDescriptor node, long heartbeatMillis) {
    if (!node.isAlive()) {
      return node.isMaintenance() ? State.LEAVING : State.DEAD;
    }
    if (!node.isInService()) {
      return State.LEAVING;
    }
    long silentMillis = Time.monotonicNow() - node.getLastUpdateMonotonic();
    return silentMillis > SILENT_HEARTBEATS * heartbeatMillis ? State.SILENT : State.LIVE;
  }

  private static void describeAgent(DatanodeDescriptor node, Shared shared, NodeStatus status) {
    String id = node.getDatanodeUuid();
    shared.vitals.describe(id, node.getLastUpdateMonotonic(), status);
    Optional<Node.Standing> standing = shared.agents.cluster().node(id).map(Node::standing);
    if (status.agent != Agent.UNKNOWN || !standing.isPresent()) {
      return;
    }
    if (standing.get() == Node.Standing.NO_AGENT) {
      status.agent = Agent.NONE;
    } else if (shared.agents.session(id).filter(s -> s.isSynced && s.pollVersion < 2).isPresent()) {
      status.agent = Agent.EARLIER;
    }
  }
}

package org.doubler.raidnode;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.util.Time;
import org.doubler.raid.Cluster;
import org.doubler.raid.Node;
import org.doubler.raid.Node.Standing;

/** The DataNodes and their agents' sessions. The monitor refreshes it, and any thread reads it. */
final class AgentRoster {
  /** A node that has missed this many is given nothing new, and commands count it as gone. */
  private static final int LATE_HEARTBEATS = 10;

  /** How long a live node's agent may say nothing before the node counts as having none. */
  private static final int AGENT_GRACE_HEARTBEATS = 20;

  private final DatanodeManager dataNodes;
  private final long heartbeatMillis;
  private final Map<String, Session> sessions = new ConcurrentHashMap<>();
  private final Set<String> restarted = ConcurrentHashMap.newKeySet();
  private final Map<String, Long> aliveSinceMillis = new HashMap<>();
  private final Map<String, Long> leavingSinceMillis = new ConcurrentHashMap<>();
  private volatile Cluster cluster = new Cluster(Collections.emptyList());
  private volatile Cluster prompt = cluster;
  private volatile Set<String> failedDisks = Collections.emptySet();
  private volatile boolean allHeard;

  AgentRoster(DatanodeManager dataNodes, long heartbeatMillis) {
    this.dataNodes = dataNodes;
    this.heartbeatMillis = heartbeatMillis;
  }

  /** The poll's session, or a new one if this RaidNode does not know that. */
  Session sessionFor(String nodeId, long sessionId) {
    Session session =
        sessions.compute(
            nodeId,
            (id, old) -> {
              if (old != null && old.id == sessionId) {
                return old;
              }
              if (old != null) {
                old.end();
              }
              restarted.add(id);
              return new Session(id);
            });
    session.polledMillis = Time.monotonicNow();
    return session;
  }

  Optional<Session> session(String nodeId) {
    return Optional.ofNullable(sessions.get(nodeId));
  }

  /** Null for a node that the NameNode has forgotten. */
  DatanodeDescriptor descriptor(String nodeId) {
    return dataNodes.getDatanode(nodeId);
  }

  Cluster cluster() {
    return cluster;
  }

  /** Without the late nodes, for a person who is waiting. */
  Cluster promptCluster() {
    return prompt;
  }

  /** Hadoop lists a failed disk's replicas for up to five more minutes. */
  boolean hasFailed(DatanodeStorageInfo disk) {
    return failedDisks.contains(disk.getStorageID());
  }

  /** Until then a link may be missing only because its node has not told of it yet. */
  boolean haveAllBeenHeard() {
    return allHeard && restarted.isEmpty();
  }

  /** Takes a new look at the nodes, and gives the IDs of those that stripes would see changed. */
  Set<String> refresh(Optional<Duration> silence) {
    long now = Time.monotonicNow();
    allHeard &= restarted.isEmpty();
    Set<String> changed = new HashSet<>(restarted);
    restarted.removeAll(changed);
    List<Node> nodes = new ArrayList<>();
    List<Node> answering = new ArrayList<>();
    Set<String> failed = new HashSet<>();
    boolean heard = true;
    for (DatanodeDescriptor descriptor : dataNodes.getDatanodes()) {
      String id = descriptor.getDatanodeUuid();
      long silentMillis = now - descriptor.getLastUpdateMonotonic();
      if (!descriptor.isAlive()
          || silence.filter(limit -> silentMillis > limit.toMillis()).isPresent()) {
        continue;
      }
      aliveSinceMillis.putIfAbsent(id, now);
      boolean late = silentMillis > LATE_HEARTBEATS * heartbeatMillis;
      boolean awaited = isAwaited(id, now);
      heard &= !awaited;
      Standing standing = standingOf(descriptor, awaited || hasAgent(descriptor), late);
      StorageReport[] disks = descriptor.getStorageReports();
      for (StorageReport report : disks) {
        DatanodeStorage disk = report.getStorage();
        if (disk.getState() == DatanodeStorage.State.FAILED) {
          failed.add(disk.getStorageID());
          if (!failedDisks.contains(disk.getStorageID())) {
            changed.add(id);
          }
        }
      }
      Node node = new Node(id, descriptor.getNetworkLocation(), standing, roomOn(disks));
      nodes.add(node);
      if (!late) {
        answering.add(node);
      }
      if (!cluster
          .node(id)
          .filter(old -> old.standing() == standing && old.rack().equals(node.rack()))
          .isPresent()) {
        changed.add(id);
      }
      leavingSinceMillis.compute(
          id,
          (key, since) -> standing != Standing.LEAVING ? null : since == null ? (Long) now : since);
    }
    Cluster fresh = new Cluster(nodes);
    cluster.nodes().stream()
        .map(Node::id)
        .filter(id -> !fresh.node(id).isPresent())
        .forEach(changed::add);
    aliveSinceMillis.keySet().removeIf(id -> !fresh.node(id).isPresent());
    leavingSinceMillis.keySet().removeIf(id -> !fresh.node(id).isPresent());
    failedDisks = failed;
    cluster = fresh;
    prompt = new Cluster(answering);
    allHeard = heard;
    return changed;
  }

  /** Of the disks that can hold a link. */
  private static Map<StorageType, Long> roomOn(StorageReport[] disks) {
    Map<StorageType, Long> room = new EnumMap<>(StorageType.class);
    for (StorageReport disk : disks) {
      StorageType type = disk.getStorage().getStorageType();
      if (disk.getStorage().getState() == DatanodeStorage.State.NORMAL
          && !type.isTransient()
          && type != StorageType.PROVIDED) {
        room.merge(type, disk.getRemaining(), Math::max);
      }
    }
    return room;
  }

  private static Standing standingOf(DatanodeDescriptor node, boolean hasAgent, boolean late) {
    if (!hasAgent) {
      return Standing.NO_AGENT;
    }
    return !node.isInService() ? Standing.LEAVING : late ? Standing.LATE : Standing.SERVING;
  }

  private boolean isAwaited(String id, long now) {
    Session session = sessions.get(id);
    if (session != null && session.isSynced) {
      return false;
    }
    long since =
        Math.max(aliveSinceMillis.get(id), session == null ? Long.MIN_VALUE : session.beganMillis);
    return now - since < graceMillis();
  }

  /** A node that is down sends no heartbeats either, and must not be taken for one without. */
  private boolean hasAgent(DatanodeDescriptor node) {
    Session session = sessions.get(node.getDatanodeUuid());
    return session != null
        && session.isSynced
        && node.getLastUpdateMonotonic()
                - Math.max(session.polledMillis, aliveSinceMillis.get(node.getDatanodeUuid()))
            < 2 * graceMillis();
  }

  private long graceMillis() {
    return AGENT_GRACE_HEARTBEATS * heartbeatMillis;
  }

  /** Whether the node is leaving, and its members have lately been moving off it. */
  boolean isBeingEmptied(DatanodeDescriptor node, long patienceMillis) {
    Session session = sessions.get(node.getDatanodeUuid());
    if (node.isInService() || session == null || !session.hasLinks()) {
      return false;
    }
    long now = Time.monotonicNow();
    long since = leavingSinceMillis.getOrDefault(node.getDatanodeUuid(), now);
    boolean noticed =
        cluster
            .node(node.getDatanodeUuid())
            .filter(n -> n.standing() != Standing.NO_AGENT)
            .isPresent();
    return noticed && now - Math.max(since, session.lastFewerLinksMillis()) < patienceMillis;
  }
}

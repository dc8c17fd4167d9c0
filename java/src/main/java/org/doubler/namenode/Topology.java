package org.doubler.namenode;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;

/** Reads the NameNode's tree of live nodes. As in Hadoop, a rack is a node's whole location. */
final class Topology {
  private static final long SIZES_LIFE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Supplier<NetworkTopology> tree;
  private RackCounts sizes;
  private long sizedAtNanos;
  private int sizedLeaves;

  Topology(Supplier<NetworkTopology> tree) {
    this.tree = tree;
  }

  Map<String, List<DatanodeDescriptor>> nodesInService() {
    Map<String, List<DatanodeDescriptor>> racks = new LinkedHashMap<>();
    collect(NodeBase.ROOT, racks);
    return racks;
  }

  private void collect(String location, Map<String, List<DatanodeDescriptor>> racks) {
    for (Node child : children(location)) {
      if (!(child instanceof DatanodeDescriptor)) {
        collect(NodeBase.getPath(child), racks);
      } else if (((DatanodeDescriptor) child).isInService()) {
        racks.computeIfAbsent(location, rack -> new ArrayList<>()).add((DatanodeDescriptor) child);
      }
    }
  }

  /**
   * As {@link #rackSizes}, but up to a second late for a change of a node's state. When a node
   * dies, Hadoop asks about each of its groups under one lock, too often to walk the tree.
   */
  synchronized RackCounts recentRackSizes() {
    long now = System.nanoTime();
    int leaves = tree.get().getNumOfLeaves();
    if (sizes == null || leaves != sizedLeaves || now - sizedAtNanos > SIZES_LIFE_NANOS) {
      sizes = rackSizes();
      sizedAtNanos = now;
      sizedLeaves = leaves;
    }
    return sizes;
  }

  RackCounts rackSizes() {
    return RackCounts.of(nodesInService().values().stream().map(List::size).collect(toList()));
  }

  /**
   * How many more blocks a group's racks could take within the cap. The group's storage type is not
   * told, so a spare node needs {@code bytes} free on a type that all the holders have.
   */
  int roomUnderCap(DatanodeInfo[] holders, Map<String, Integer> held, int cap, long bytes) {
    List<DatanodeInfo> taken = Arrays.asList(holders);
    Set<StorageType> types = sharedTypes(holders);
    int room = 0;
    for (Map.Entry<String, Integer> rack : held.entrySet()) {
      if (rack.getValue() < cap) {
        room +=
            (int)
                children(rack.getKey()).stream()
                    .map(DatanodeDescriptor.class::cast)
                    .filter(node -> node.isInService() && !taken.contains(node))
                    .filter(node -> hasSpace(node, types, bytes))
                    .limit(cap - rack.getValue())
                    .count();
      }
    }
    return room;
  }

  /** Every type, if the holders have none in common. */
  private Set<StorageType> sharedTypes(DatanodeInfo[] holders) {
    Set<StorageType> types = EnumSet.allOf(StorageType.class);
    for (DatanodeInfo holder : holders) {
      // fsck passes copies, which know nothing of storage.
      Node node =
          holder instanceof DatanodeDescriptor
              ? holder
              : tree.get().getNode(NodeBase.getPath(holder));
      if (node instanceof DatanodeDescriptor) {
        types.retainAll(((DatanodeDescriptor) node).getStorageTypes());
      }
    }
    return types.isEmpty() ? EnumSet.allOf(StorageType.class) : types;
  }

  private static boolean hasSpace(DatanodeDescriptor node, Set<StorageType> types, long bytes) {
    for (StorageReport report : node.getStorageReports()) {
      DatanodeStorage storage = report.getStorage();
      if (storage.getState() == DatanodeStorage.State.NORMAL
          && types.contains(storage.getStorageType())
          && report.getRemaining() >= bytes) {
        return true;
      }
    }
    return false;
  }

  List<Node> children(String location) {
    List<Node> children = tree.get().getDatanodesInRack(location);
    return children == null ? Collections.emptyList() : children;
  }
}

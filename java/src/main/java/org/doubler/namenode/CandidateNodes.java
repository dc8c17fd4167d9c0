package org.doubler.namenode;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.net.Node;

/** The nodes that one request may use. Hadoop has the last word on each. */
final class CandidateNodes implements FreeNodes<DatanodeStorageInfo> {
  private final Topology topology;
  private final BiFunction<String, Set<Node>, Optional<DatanodeStorageInfo>> hadoopsChoice;
  private final Map<String, List<DatanodeDescriptor>> untried;

  /**
   * @param hadoopsChoice finds a fit node in a rack, outside a set to which it adds all it tried
   */
  CandidateNodes(
      Topology topology,
      Set<Node> excluded,
      StorageType type,
      BiFunction<String, Set<Node>, Optional<DatanodeStorageInfo>> hadoopsChoice) {
    this.topology = topology;
    this.hadoopsChoice = hadoopsChoice;
    untried = topology.nodesInService();
    for (List<DatanodeDescriptor> nodes : untried.values()) {
      nodes.removeIf(node -> excluded.contains(node) || !node.hasStorageType(type));
    }
    untried.values().removeIf(List::isEmpty);
  }

  @Override
  public Map<String, Integer> countByRack() {
    Map<String, Integer> counts = new LinkedHashMap<>();
    untried.forEach((rack, nodes) -> counts.put(rack, nodes.size()));
    return counts;
  }

  @Override
  public Optional<DatanodeStorageInfo> take(String rack) {
    List<DatanodeDescriptor> nodes = untried.getOrDefault(rack, Collections.emptyList());
    if (nodes.isEmpty()) {
      return Optional.empty();
    }
    // Hadoop miscounts a rack's free nodes if told of excluded nodes in other racks.
    Set<Node> passedOver = new HashSet<>(topology.children(rack));
    nodes.forEach(passedOver::remove);
    Optional<DatanodeStorageInfo> taken = hadoopsChoice.apply(rack, passedOver);
    nodes.removeIf(passedOver::contains);
    if (nodes.isEmpty()) {
      untried.remove(rack);
    }
    return taken;
  }
}

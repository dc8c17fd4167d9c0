package org.doubler.namenode;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;

/** One block group, seen from the nodes' side and not through the NameNode. */
final class SimulatedGroup {
  final String path;
  final ErasureCodingPolicy policy;
  final Block block;
  private final Collection<SimulatedNode> nodes;

  SimulatedGroup(
      String path, ErasureCodingPolicy policy, Block block, Collection<SimulatedNode> nodes) {
    this.path = path;
    this.policy = policy;
    this.block = block;
    this.nodes = nodes;
  }

  /** Those that exist: a short group lacks its last data blocks. */
  List<Integer> indexes() {
    return IntStream.range(0, policy.getNumDataUnits() + policy.getNumParityUnits())
        .filter(index -> block(index).getNumBytes() > 0)
        .boxed()
        .collect(toList());
  }

  Block block(int index) {
    long bytes =
        StripedBlockUtil.getInternalBlockLength(
            block.getNumBytes(), policy.getCellSize(), policy.getNumDataUnits(), index);
    return new Block(block.getBlockId() + index, bytes, block.getGenerationStamp());
  }

  /** Leaves out dead and decommissioned nodes. */
  List<SimulatedNode> holders(int index) {
    return nodes.stream()
        .filter(node -> node.alive && node.blocks.containsKey(block.getBlockId() + index))
        .filter(node -> !node.descriptor().isDecommissioned())
        .collect(toList());
  }

  /** Fails unless exactly one node has that index. */
  SimulatedNode holder(int index) {
    List<SimulatedNode> holders = holders(index);
    assertEquals(1, holders.size(), () -> "index " + index + " of " + path + " is on " + holders);
    return holders.get(0);
  }

  List<SimulatedNode> holders() {
    return indexes().stream().map(this::holder).collect(toList());
  }

  List<SimulatedNode> holdersIn(String rack) {
    return holders().stream().filter(node -> node.rack.equals(rack)).collect(toList());
  }

  Map<String, Integer> racks() {
    Map<String, Integer> counts = new TreeMap<>();
    holders().forEach(node -> counts.merge(node.rack, 1, Integer::sum));
    return counts;
  }

  /** Such as {@code 3+3+3}. Fails unless every index is held exactly once. */
  String layout() {
    return RackCounts.of(racks().values()).toString();
  }

  boolean survivesAnyRack() {
    return racks().values().stream().allMatch(count -> count <= policy.getNumParityUnits());
  }
}

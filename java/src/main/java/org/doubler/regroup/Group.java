package org.doubler.regroup;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;

/** Where the blocks of one striped group lay when the NameNode was asked. It is immutable. */
public final class Group {
  private final ErasureCodingPolicy policy;
  private final ExtendedBlock block;
  private final long offset;
  private final List<Holding> holdings;

  Group(ErasureCodingPolicy policy, ExtendedBlock block, long offset, List<Holding> holdings) {
    this.policy = policy;
    this.block = block;
    this.offset = offset;
    this.holdings = Collections.unmodifiableList(holdings);
  }

  static Group of(ErasureCodingPolicy policy, LocatedStripedBlock located) {
    List<Holding> holdings = new ArrayList<>();
    Group group = new Group(policy, located.getBlock(), located.getStartOffset(), holdings);
    DatanodeInfo[] nodes = located.getLocations();
    // A group that is beyond repair comes with its corrupt replicas, and nothing tells which.
    for (int i = 0; i < nodes.length && !located.isCorrupt(); i++) {
      int index = located.getBlockIndices()[i];
      if (!nodes[i].isDecommissioned() && group.length(index) > 0) {
        holdings.add(
            new Holding(index, group.length(index), nodes[i], located.getStorageTypes()[i]));
      }
    }
    return group;
  }

  public ErasureCodingPolicy policy() {
    return policy;
  }

  public long id() {
    return block.getBlockId();
  }

  /** Where the group begins in its file. */
  long offset() {
    return offset;
  }

  /** The file's bytes in it, without parity. */
  public long dataBytes() {
    return block.getNumBytes();
  }

  /** Zero for a data block that a short group does not reach. */
  public long length(int index) {
    return StripedBlockUtil.getInternalBlockLength(dataBytes(), policy, index);
  }

  ExtendedBlock block(int index) {
    return StripedBlockUtil.constructInternalBlock(block, policy, index);
  }

  /** In the NameNode's order, which is that in which Hadoop's repair picks its sources. */
  public List<Holding> holdings() {
    return holdings;
  }

  /** How many blocks it should have. */
  int blocks() {
    long cells = (dataBytes() - 1) / policy.getCellSize() + 1;
    return (int) Math.min(cells, policy.getNumDataUnits()) + policy.getNumParityUnits();
  }

  public boolean isShort() {
    return length(policy.getNumDataUnits() - 1) == 0;
  }

  public Map<String, Integer> blocksByRack() {
    Map<String, Integer> counts = new LinkedHashMap<>();
    holdings.forEach(holding -> counts.merge(holding.rack(), 1, Integer::sum));
    return counts;
  }

  /** The counts of {@link #blocksByRack}, largest first. */
  List<Integer> shape() {
    return blocksByRack().values().stream().sorted(Comparator.reverseOrder()).collect(toList());
  }

  /** How many racks a whole group can lose at once, whichever they are. */
  public int racksToSpare() {
    int racks = 0;
    int lost = 0;
    for (int count : shape()) {
      lost += count;
      racks += lost <= policy.getNumParityUnits() ? 1 : 0;
    }
    return racks;
  }

  /** Empty if each block is on exactly one node, and that node is well and in service. */
  public Optional<Obstacle> obstacle(DataNodes nodes) {
    if (holdings.stream().mapToInt(holding -> holding.index).distinct().count() < blocks()) {
      return Optional.of(Obstacle.DEGRADED);
    }
    if (!holdings.stream().allMatch(holding -> holding.node.isInService())) {
      return Optional.of(Obstacle.LEAVING);
    }
    if (holdings.stream().anyMatch(holding -> nodes.isSilent(holding.node))) {
      return Optional.of(Obstacle.SILENT);
    }
    return holdings.size() > blocks() ? Optional.of(Obstacle.DUPLICATE) : Optional.empty();
  }

  boolean has(Holding sought) {
    return holdings.stream()
        .anyMatch(held -> held.index == sought.index && held.nodeId().equals(sought.nodeId()));
  }

  boolean liesAs(Group other) {
    return holdings.size() == other.holdings.size() && other.holdings.stream().allMatch(this::has);
  }

  public Group after(List<Move> moves) {
    List<Holding> moved = new ArrayList<>(holdings);
    for (Move move : moves) {
      moved.replaceAll(holding -> holding.index == move.from.index ? move.to : holding);
    }
    return new Group(policy, block, offset, moved);
  }
}

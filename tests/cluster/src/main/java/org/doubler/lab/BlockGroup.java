package org.doubler.lab;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;

/** Where the NameNode placed the blocks of one striped group, at the moment it was asked. */
public final class BlockGroup {
  private final String file;
  private final ErasureCodingPolicy policy;
  private final LocatedStripedBlock located;
  private final List<Replica> replicas = new ArrayList<>();

  BlockGroup(
      String file,
      ErasureCodingPolicy policy,
      LocatedStripedBlock located,
      Function<DatanodeInfo, Node> nodes) {
    this.file = file;
    this.policy = policy;
    this.located = located;
    DatanodeInfo[] holders = located.getLocations();
    for (int i = 0; i < holders.length; i++) {
      int index = located.getBlockIndices()[i];
      ExtendedBlock block =
          StripedBlockUtil.constructInternalBlock(located.getBlock(), policy, index);
      replicas.add(new Replica(index, block, nodes.apply(holders[i])));
    }
    replicas.sort(Comparator.comparingInt(Replica::index));
  }

  public String file() {
    return file;
  }

  public ErasureCodingPolicy policy() {
    return policy;
  }

  public long id() {
    return located.getBlock().getBlockId();
  }

  /** Where the first cell of a data block lies in the file. */
  public long fileOffsetOf(int index) {
    return located.getStartOffset() + (long) index * policy.getCellSize();
  }

  /** Zero for a data block that a short group does not reach. */
  public long blockLength(int index) {
    return StripedBlockUtil.getInternalBlockLength(
        located.getBlockSize(), policy.getCellSize(), policy.getNumDataUnits(), index);
  }

  /** In order of index. An index may be missing, or appear twice. */
  public List<Replica> replicas() {
    return Collections.unmodifiableList(replicas);
  }

  /** The one replica of a block. */
  public Replica replica(int index) {
    List<Replica> found = replicas.stream().filter(r -> r.index() == index).collect(toList());
    if (found.size() != 1) {
      throw new IllegalStateException(found.size() + " replicas of block " + index + " in " + this);
    }
    return found.get(0);
  }

  public Optional<Replica> replicaOn(Node node) {
    return replicas.stream().filter(replica -> replica.node().equals(node)).findFirst();
  }

  /** The number of replicas in each rack that has any. */
  public Map<Integer, Integer> blocksByRack() {
    Map<Integer, Integer> counts = new TreeMap<>();
    replicas.forEach(replica -> counts.merge(replica.rack(), 1, Integer::sum));
    return counts;
  }

  /** The counts of {@link #blocksByRack}, largest first, such as {@code [3, 3, 3]}. */
  public List<Integer> shape() {
    return blocksByRack().values().stream().sorted(Comparator.reverseOrder()).collect(toList());
  }

  /** Whether each block that the group should have is on exactly one node, and that node runs. */
  public boolean isWhole() {
    List<Integer> needed =
        IntStream.range(0, policy.getNumDataUnits() + policy.getNumParityUnits())
            .filter(index -> blockLength(index) > 0)
            .boxed()
            .collect(toList());
    return !located.isCorrupt()
        && replicas.stream().allMatch(replica -> replica.node().isRunning())
        && replicas.stream().map(Replica::index).collect(toList()).equals(needed);
  }

  @Override
  public String toString() {
    return file + " " + located.getBlock().getBlockName() + " " + replicas;
  }
}

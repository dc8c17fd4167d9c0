package org.doubler.namenode;

import static java.util.stream.Collectors.toList;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;

/**
 * The rules of {@link StripedPlacementPolicy}, for a command that must foresee what they decide.
 */
public final class PlacementModel {
  private final Policies policies;
  private final Map<String, Integer> nodesByRack;
  private final RackCounts rackSizes;

  /** Takes all of the NameNode's policies, and counts the nodes in service. */
  public PlacementModel(Collection<ErasureCodingPolicyInfo> all, Map<String, Integer> nodesByRack) {
    policies =
        new Policies(
            all.stream()
                .filter(info -> !info.isRemoved())
                .map(info -> RegisteredPolicies.shapeOf(info.getPolicy(), info.isEnabled()))
                .collect(toList()));
    this.nodesByRack = nodesByRack;
    rackSizes = RackCounts.of(nodesByRack.values());
  }

  /** The most that one rack may hold of a group of this many blocks. */
  public int cap(int blocks) {
    return policies.cap(blocks);
  }

  /** Whether the NameNode leaves a whole group as it lies, although there is room to move it. */
  public boolean accepts(Map<String, Integer> blocksByRack, boolean grouping) {
    RackCounts group = RackCounts.of(blocksByRack.values());
    int blocks = group.total();
    int racksWanted = group.racks() >= rackSizes.racks() ? 0 : blocks - group.racks();
    return rules(grouping).copiesNeeded(group, blocks, racksWanted, cap -> blocks) == 0;
  }

  /** Where the lost blocks of a full group go, as for {@link #emptiestRacks}. */
  public List<String> repairRacks(
      Map<String, Integer> survivors,
      int lost,
      List<String> racks,
      ToIntFunction<String> spareNodes,
      boolean grouping) {
    RackCounts group = RackCounts.of(survivors.values());
    RackOrder order = rules(grouping).forRepair(group, group.total() + lost);
    return order.choose(lost, survivors, racks, spare(spareNodes));
  }

  /**
   * A rack for each lost block, or for as many as there are spare nodes.
   *
   * @param racks those to try; of equally good ones, the earlier wins
   */
  public List<String> emptiestRacks(
      Map<String, Integer> survivors,
      int lost,
      List<String> racks,
      ToIntFunction<String> spareNodes) {
    return RackOrder.EMPTIEST.choose(lost, survivors, racks, spare(spareNodes));
  }

  private RackRules rules(boolean grouping) {
    return new RackRules(policies, grouping, () -> rackSizes);
  }

  /** Each node is known only by its rack. */
  private FreeNodes<String> spare(ToIntFunction<String> spareNodes) {
    Map<String, Integer> taken = new HashMap<>();
    return new FreeNodes<String>() {
      @Override
      public Map<String, Integer> countByRack() {
        Map<String, Integer> counts = new HashMap<>(nodesByRack);
        counts.replaceAll((rack, all) -> spareNodes.applyAsInt(rack) - taken.getOrDefault(rack, 0));
        return counts;
      }

      @Override
      public Optional<String> take(String rack) {
        if (taken.getOrDefault(rack, 0) >= spareNodes.applyAsInt(rack)) {
          return Optional.empty();
        }
        taken.merge(rack, 1, Integer::sum);
        return Optional.of(rack);
      }
    };
  }
}

package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.net.Node;

/** Targets for a group that has lost blocks, is losing them to decommission, or is badly placed. */
final class RepairPlan implements TargetPlan {
  private final Map<String, Integer> live;
  private final Map<String, Integer> inMaintenance = new HashMap<>();
  private final Random random;
  private int leaving;
  private int targets;
  private RackOrder order = RackOrder.EMPTIEST;

  /** {@code excluded} has every node with a block of the group, whatever its state. */
  RepairPlan(
      List<DatanodeStorageInfo> liveStorages, Set<Node> excluded, int wanted, Random random) {
    this.live = TargetPlan.countByRack(liveStorages);
    this.targets = wanted;
    this.random = random;
    for (Node node : excluded) {
      if (node instanceof DatanodeInfo && ((DatanodeInfo) node).isMaintenance()) {
        inMaintenance.merge(node.getNetworkLocation(), 1, Integer::sum);
      } else if (node instanceof DatanodeInfo && ((DatanodeInfo) node).isDecommissionInProgress()) {
        leaving++;
      }
    }
  }

  /**
   * Fits the plan to the group's policy. If that cannot be learnt, or the group is short and so
   * costs next to nothing to repair, blocks go to the emptiest racks, which is always safe.
   */
  RepairPlan fittedTo(
      long groupBytes,
      Policies policies,
      RackRules rules,
      Supplier<Optional<PolicyShape>> policyOfFile) {
    RackCounts held = RackCounts.of(withMaintenance(live).values());
    RepairRequest request = new RepairRequest(groupBytes, held.total(), leaving, targets);
    Optional<PolicyShape> shape = request.policy(policies, policyOfFile);
    if (!shape.isPresent()) {
      return this;
    }
    int blocks = request.blocks(shape.get());
    boolean isMend = request.isMend(shape.get());
    if (blocks == shape.get().fullBlocks()) {
      order = isMend ? rules.forMend(blocks) : rules.forRepair(held, blocks);
    }
    if (isMend
        && !inMaintenance.isEmpty()
        && leaving == 0
        && !hasLiveRackOver(policies.cap(blocks))) {
      // Hadoop copies from the rack with the most live blocks, which may not be the crowded one.
      targets = 0;
    } else if (isMend) {
      // Hadoop copies one block however many targets it gets, then waits minutes for the others.
      targets = 1;
    }
    return this;
  }

  private boolean hasLiveRackOver(int cap) {
    return RackCounts.of(live.values()).fullest() > cap;
  }

  @Override
  public int targets() {
    return targets;
  }

  @Override
  public List<DatanodeStorageInfo> choose(
      int wanted,
      Map<String, Integer> settled,
      Map<String, Integer> candidates,
      FreeNodes<DatanodeStorageInfo> free) {
    List<String> racks = RackLottery.draw(candidates, 1, random);
    return order.choose(wanted, withMaintenance(settled), racks, free);
  }

  /** The first target decodes for all, so it should be the one beside the most survivors. */
  @Override
  public List<DatanodeStorageInfo> arrange(List<DatanodeStorageInfo> chosen) {
    List<DatanodeStorageInfo> arranged = new ArrayList<>(chosen);
    arranged.sort(
        Comparator.comparingInt(target -> -live.getOrDefault(TargetPlan.rackOf(target), 0)));
    return arranged;
  }

  private Map<String, Integer> withMaintenance(Map<String, Integer> counts) {
    Map<String, Integer> all = new HashMap<>(counts);
    inMaintenance.forEach((rack, count) -> all.merge(rack, count, Integer::sum));
    return all;
  }
}

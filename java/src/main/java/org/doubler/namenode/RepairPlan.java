package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;

/** Targets for a group that has lost blocks, is losing them to decommission, or is badly placed. */
final class RepairPlan implements TargetPlan {
  private final RepairRequest request;
  private final RepairRequest.Answer answer;
  private final Map<String, Integer> busy;
  private final long maxQueued;
  private final Random random;

  /**
   * @param busy counts, in each rack, the live blocks whose holders are worth waiting for
   * @param maxQueued a repair that may wait joins no queue of this many
   */
  RepairPlan(
      RepairRequest request,
      RepairRequest.Answer answer,
      Map<String, Integer> busy,
      long maxQueued,
      Random random) {
    this.request = request;
    this.answer = answer;
    this.busy = busy;
    this.maxQueued = maxQueued;
    this.random = random;
  }

  @Override
  public int targets() {
    return answer.targets;
  }

  @Override
  public List<DatanodeStorageInfo> choose(
      int wanted, Map<String, Integer> settled, FreeNodes<DatanodeStorageInfo> free) {
    List<String> racks = RackLottery.draw(free.countByRack(), 1, random);
    return answer.order.choose(wanted, request.withMaintenance(settled), racks, free);
  }

  /** The first target decodes for all, so it should be the one beside the most survivors. */
  @Override
  public List<DatanodeStorageInfo> arrange(List<DatanodeStorageInfo> chosen) {
    List<DatanodeStorageInfo> arranged = new ArrayList<>(chosen);
    arranged.removeIf(target -> request.heldIn(TargetPlan.rackOf(target)) > answer.mostInRack);
    // With no target, Hadoop keeps the group in its list and asks again.
    arranged.removeIf(target -> answer.helpersToWaitFor > 0 && isBetterLater(target));
    arranged.sort(Comparator.comparingInt(target -> -request.liveIn(TargetPlan.rackOf(target))));
    return arranged;
  }

  /**
   * A dead node's grouped blocks all return to one rack. Unchecked, its queues would outgrow
   * Hadoop's timeout, so that blocks were rebuilt twice, and urgent repairs would wait behind them.
   */
  private boolean isBetterLater(DatanodeStorageInfo target) {
    return target.getDatanodeDescriptor().getNumberOfBlocksToBeErasureCoded() >= maxQueued
        || request.costsMoreWithout(busy, answer.helpersToWaitFor, TargetPlan.rackOf(target));
  }
}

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
  private final Random random;

  RepairPlan(RepairRequest request, RepairRequest.Answer answer, Random random) {
    this.request = request;
    this.answer = answer;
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
    arranged.sort(Comparator.comparingInt(target -> -request.liveIn(TargetPlan.rackOf(target))));
    return arranged;
  }
}

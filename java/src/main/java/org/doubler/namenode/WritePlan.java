package org.doubler.namenode;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.doubler.config.Warnings;

/** Targets for a new group, with grouping on. */
final class WritePlan implements TargetPlan {
  private final PolicyShape shape;
  private final int cap;
  private final Random random;

  private WritePlan(PolicyShape shape, int cap, Random random) {
    this.shape = shape;
    this.cap = cap;
    this.random = random;
  }

  /** Empty if no policy has that many blocks. */
  static Optional<WritePlan> of(int blocks, Policies policies, Random random) {
    int cap = policies.cap(blocks);
    Optional<PolicyShape> shape = policies.writing(blocks);
    if (shape.isPresent() && cap < shape.get().parityBlocks) {
      Warnings.once(
          String.format(
              "DoubleR puts at most %d blocks of a %s group in a rack, not %d, because HDFS also"
                  + " has a %s policy and does not say which one a group has. If no file uses"
                  + " that policy, remove it with hdfs ec -removePolicy.",
              cap,
              shape.get(),
              shape.get().parityBlocks,
              policies.matching(other -> other.canHave(blocks)).get(0)));
    }
    return shape.map(found -> new WritePlan(found, cap, random));
  }

  int cap() {
    return cap;
  }

  @Override
  public int targets() {
    return shape.fullBlocks();
  }

  @Override
  public List<DatanodeStorageInfo> choose(
      int wanted, Map<String, Integer> settled, FreeNodes<DatanodeStorageInfo> free) {
    return new GroupedLayout(targets(), cap)
        .complete(settled, free, random)
        .orElse(Collections.emptyList());
  }

  @Override
  public List<DatanodeStorageInfo> arrange(List<DatanodeStorageInfo> targets) {
    Map<String, List<DatanodeStorageInfo>> byRack =
        targets.stream().collect(groupingBy(TargetPlan::rackOf, LinkedHashMap::new, toList()));
    return GroupedLayout.deal(byRack.values(), shape.parityBlocks);
  }
}

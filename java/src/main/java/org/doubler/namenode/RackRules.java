package org.doubler.namenode;

import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/** Decides from counts alone whether a group is well placed, and which way its blocks should go. */
final class RackRules {
  private final Policies policies;
  private final boolean grouping;
  private final Supplier<RackCounts> cluster;

  /** {@code cluster} gives the nodes in each rack. */
  RackRules(Policies policies, boolean grouping, Supplier<RackCounts> cluster) {
    this.policies = policies;
    this.grouping = grouping;
    this.cluster = cluster;
  }

  /**
   * Zero for a well placed group. Otherwise a number that falls with each useful copy.
   *
   * @param racksWantedByHadoop how many more racks Hadoop's own policy asks for
   * @param roomUnderCap for a cap, how many more blocks the group's racks could take within it
   */
  int copiesNeeded(
      RackCounts group, int blocks, int racksWantedByHadoop, IntUnaryOperator roomUnderCap) {
    if (racksWantedByHadoop == 0) {
      // The group is in every rack already. Asking for what cannot be had would stall decommission.
      int cap = policies.enabledCap(blocks);
      int over = group.blocksOver(cap, blocks);
      boolean hasEnoughRacks = group.racks() * cap >= blocks;
      return over > 0 && hasEnoughRacks && roomUnderCap.applyAsInt(cap) >= over ? over : 0;
    }
    int over = group.blocksOver(policies.cap(blocks), blocks);
    return over == 0 && (grouping || isOnFewRacks(group, blocks)) ? 0 : over + racksWantedByHadoop;
  }

  /**
   * Whether the group is on no more racks than a grouped write takes, or than that and one more for
   * a repair that found no spare node.
   */
  private boolean isOnFewRacks(RackCounts group, int blocks) {
    // A duplicate on its way to deletion may have a rack to itself.
    int racks = group.racks() - Math.max(0, group.total() - blocks);
    // On small racks a grouped write takes more. But if it filled none to the cap it looks just
    // like a flat one from when a rack was down, which must be spread as Hadoop would spread it.
    return racks <= mostGroupedRacks(blocks, RackCounts.LARGE_CLUSTER)
        || (group.fullest() >= policies.cap(blocks)
            && racks <= mostGroupedRacks(blocks, cluster.get()));
  }

  private int mostGroupedRacks(int blocks, RackCounts nodes) {
    int most = nodes.fewestRacksFor(blocks, policies.cap(blocks)) + 1;
    // A short group is on the racks that were chosen for a full one.
    for (PolicyShape shape : policies.matching(candidate -> candidate.canHave(blocks))) {
      int full = shape.fullBlocks();
      most = Math.max(most, nodes.fewestRacksFor(full, policies.cap(full)));
    }
    return most;
  }

  /** Where the lost or leaving blocks of a full group go. */
  RackOrder forRepair(RackCounts survivors, int blocks) {
    int cap = policies.cap(blocks);
    RackCounts nodes = cluster.get();
    int fewestRacks = nodes.fewestRacksFor(blocks, cap);
    boolean couldBeFlat = survivors.fitsEvenSpread(blocks, nodes);
    // The counts do not always tell a flat group from a grouped one. The setting breaks the tie.
    boolean isGrouped =
        grouping
            ? !couldBeFlat || survivors.racks() <= fewestRacks
            : !couldBeFlat && survivors.fullest() >= cap && isOnFewRacks(survivors, blocks);
    return isGrouped && fewestRacks > 0
        ? RackOrder.together(blocks, cap, fewestRacks)
        : RackOrder.EMPTIEST;
  }

  /** Where a block of a whole but badly placed group goes. */
  RackOrder forMend(int blocks) {
    int cap = policies.cap(blocks);
    int fewestRacks = cluster.get().fewestRacksFor(blocks, cap);
    return grouping && fewestRacks > 0
        ? RackOrder.together(blocks, cap, fewestRacks)
        : RackOrder.EMPTIEST;
  }
}

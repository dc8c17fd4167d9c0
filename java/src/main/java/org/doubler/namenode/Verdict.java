package org.doubler.namenode;

import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementStatus;

/** Whether a group is well placed, in the form that the NameNode and fsck read. */
final class Verdict implements BlockPlacementStatus {
  static final Verdict WELL_PLACED = new Verdict(null, 0, 0);

  private final RackCounts group;
  private final int cap;
  private final int copiesNeeded;

  static Verdict badlyPlaced(RackCounts group, int cap, int copiesNeeded) {
    return new Verdict(group, cap, copiesNeeded);
  }

  private Verdict(RackCounts group, int cap, int copiesNeeded) {
    this.group = group;
    this.cap = cap;
    this.copiesNeeded = copiesNeeded;
  }

  @Override
  public boolean isPlacementPolicySatisfied() {
    return copiesNeeded == 0;
  }

  @Override
  public int getAdditionalReplicasRequired() {
    return copiesNeeded;
  }

  @Override
  public String getErrorDescription() {
    if (isPlacementPolicySatisfied()) {
      return null;
    }
    String problem =
        group.fullest() > cap
            ? "a rack should hold at most " + cap + ", to survive that rack's loss"
            : "with grouping off they should be on more racks";
    return "The group's blocks lie " + group + " in their racks, but " + problem + ".";
  }
}

package org.doubler.namenode;

import java.util.Arrays;
import java.util.Collection;
import java.util.StringJoiner;

/** How many of something each rack has: a group's blocks, or a cluster's nodes. */
final class RackCounts {
  /** Stands for any cluster with enough racks, all of them large. */
  static final RackCounts LARGE_CLUSTER = largeCluster();

  private final int[] fullestFirst;

  private RackCounts(int[] fullestFirst) {
    this.fullestFirst = fullestFirst;
  }

  /** Racks with none are left out. */
  static RackCounts of(Collection<Integer> counts) {
    int[] ascending = new int[counts.size()];
    int racks = 0;
    for (int count : counts) {
      if (count > 0) {
        ascending[racks++] = count;
      }
    }
    Arrays.sort(ascending, 0, racks);
    int[] descending = new int[racks];
    for (int i = 0; i < racks; i++) {
      descending[i] = ascending[racks - 1 - i];
    }
    return new RackCounts(descending);
  }

  private static RackCounts largeCluster() {
    int[] sizes = new int[16]; // HDFS allows no more blocks in a group.
    Arrays.fill(sizes, sizes.length);
    return new RackCounts(sizes);
  }

  /** The fullest racks only. */
  RackCounts limitedTo(int racks) {
    return new RackCounts(Arrays.copyOf(fullestFirst, Math.min(racks, racks())));
  }

  /** These counts after adding one to a rack that has {@code count}, which may be 0. */
  RackCounts withOneMoreThan(int count) {
    int rack = 0;
    while (rack < racks() && fullestFirst[rack] > count) {
      rack++;
    }
    int[] grown = Arrays.copyOf(fullestFirst, Math.max(racks(), rack + 1));
    grown[rack]++;
    return new RackCounts(grown);
  }

  int racks() {
    return fullestFirst.length;
  }

  int fullest() {
    return racks() == 0 ? 0 : fullestFirst[0];
  }

  int total() {
    return totalUnder(Integer.MAX_VALUE);
  }

  /** The total, counting at most {@code cap} in each rack. */
  int totalUnder(int cap) {
    int total = 0;
    for (int count : fullestFirst) {
      total += Math.min(count, cap);
    }
    return total;
  }

  /**
   * How many of a group's blocks must move for it to be within {@code cap}. A copy in a rack with
   * room lowers this before its original is deleted, which Hadoop demands of every move.
   */
  int blocksOver(int cap, int groupBlocks) {
    return Math.max(0, Math.min(groupBlocks, total()) - totalUnder(cap));
  }

  /** The fewest racks of this cluster that hold the blocks within the cap, or 0 if all cannot. */
  int fewestRacksFor(int blocks, int cap) {
    int held = 0;
    for (int rack = 0; rack < racks(); rack++) {
      held += Math.min(fullestFirst[rack], cap);
      if (held >= blocks) {
        return rack + 1;
      }
    }
    return 0;
  }

  /** Whether these could be what is left of a group spread as evenly as {@code cluster} allows. */
  boolean fitsEvenSpread(int groupBlocks, RackCounts cluster) {
    int[] even = new int[Math.max(racks(), cluster.racks())];
    int placed = 0;
    for (int level = 1; level <= groupBlocks; level++) {
      for (int rack = 0; rack < cluster.racks() && placed < groupBlocks; rack++) {
        if (cluster.fullestFirst[rack] >= level) {
          even[rack]++;
          placed++;
        }
      }
    }
    for (int rack = 0; rack < racks(); rack++) {
      if (fullestFirst[rack] > even[rack]) {
        return false;
      }
    }
    return true;
  }

  /** Such as {@code 4+3+2}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("+");
    for (int count : fullestFirst) {
      text.add(Integer.toString(count));
    }
    return text.toString();
  }
}

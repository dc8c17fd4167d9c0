package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which rack takes a group's next block. */
interface RackOrder {
  /** Keeps a group as spread out, and so as safe, as it can be. */
  RackOrder EMPTIEST = (group, blocksInRack) -> blocksInRack;

  /** The lower, the better a rack with that many of the group's blocks. */
  int rank(RackCounts group, int blocksInRack);

  /**
   * Keeps a group together. A survivor in the target's rack need not cross racks, so the fullest
   * rack with room under the cap is the cheapest. With no room anywhere, the emptiest is next.
   *
   * <p>A rack that restores the layout as written is as cheap, and comes first. Otherwise 4+4+3+3
   * would drift to 4+4+4+2, where a loss in the last rack costs one block more.
   */
  static RackOrder together(int blocks, int cap, int fewestRacks) {
    RackCounts asWritten = RackCounts.LARGE_CLUSTER.limitedTo(fewestRacks);
    return (group, blocksInRack) -> {
      if (blocksInRack >= cap) {
        return blocksInRack;
      }
      boolean restores = group.withOneMoreThan(blocksInRack).fitsEvenSpread(blocks, asWritten);
      return restores ? -cap - blocksInRack : -blocksInRack;
    };
  }

  /**
   * Takes up to {@code wanted} nodes.
   *
   * @param held the group's blocks in each rack
   * @param racks the racks to try; of equally good ones, the earlier wins
   */
  default <T> List<T> choose(
      int wanted, Map<String, Integer> held, List<String> racks, FreeNodes<T> free) {
    Map<String, Integer> counts = new HashMap<>(held);
    List<String> open = new ArrayList<>(racks);
    List<T> chosen = new ArrayList<>();
    while (chosen.size() < wanted && !open.isEmpty()) {
      RackCounts group = RackCounts.of(counts.values());
      int[] ranks = new int[group.fullest() + 1];
      Arrays.setAll(ranks, blocksInRack -> rank(group, blocksInRack));
      String rack =
          Collections.min(open, Comparator.comparingInt(r -> ranks[counts.getOrDefault(r, 0)]));
      Optional<T> node = free.take(rack);
      if (node.isPresent()) {
        chosen.add(node.get());
        counts.merge(rack, 1, Integer::sum);
      } else {
        open.remove(rack);
      }
    }
    return chosen;
  }
}

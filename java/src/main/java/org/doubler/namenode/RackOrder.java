package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which rack takes a group's next block. */
final class RackOrder {
  /** Keeps a group as spread out, and so as safe, as it can be. */
  static final RackOrder EMPTIEST = new RackOrder(0);

  private final int cap;

  private RackOrder(int cap) {
    this.cap = cap;
  }

  /**
   * Keeps a group together. Every survivor in the target's rack is one that need not cross racks,
   * so the fullest rack is also the cheapest. With no room under the cap, the emptiest is next.
   */
  static RackOrder fullestUnder(int cap) {
    return new RackOrder(cap);
  }

  /**
   * Takes up to {@code wanted} nodes.
   *
   * @param held the group's blocks in each rack
   * @param racks the racks to try; of equally good ones, the earlier wins
   */
  <T> List<T> choose(int wanted, Map<String, Integer> held, List<String> racks, FreeNodes<T> free) {
    Map<String, Integer> counts = new HashMap<>(held);
    Comparator<String> bestFirst =
        Comparator.comparingInt(rack -> rank(counts.getOrDefault(rack, 0)));
    List<String> open = new ArrayList<>(racks);
    List<T> chosen = new ArrayList<>();
    while (chosen.size() < wanted && !open.isEmpty()) {
      String rack = open.stream().min(bestFirst).get();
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

  private int rank(int blocksInRack) {
    return blocksInRack < cap ? -blocksInRack : blocksInRack;
  }
}

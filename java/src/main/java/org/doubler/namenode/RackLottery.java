package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Orders racks at random, so that every node has the same chance of a block. */
final class RackLottery {
  private RackLottery() {}

  /**
   * All the racks. Each is among the first {@code winners} in proportion to its nodes, as far as a
   * chance can be. The rest follow as reserves, the larger ones likelier to be early.
   */
  static List<String> draw(Map<String, Integer> nodesByRack, int winners, Random random) {
    List<String> pool = new ArrayList<>(nodesByRack.keySet());
    pool.sort(Comparator.<String>comparingInt(nodesByRack::get).reversed());
    long nodes = nodesByRack.values().stream().mapToLong(Integer::longValue).sum();

    // A rack whose fair chance is 1 or more always wins, and the others share what is left.
    List<String> order = new ArrayList<>();
    long places = winners;
    while (!pool.isEmpty() && nodesByRack.get(pool.get(0)) * places >= nodes) {
      nodes -= nodesByRack.get(pool.get(0));
      order.add(pool.remove(0));
      places--;
    }

    // Drawing one by one would favour small racks. Evenly spaced marks along the nodes do not.
    Collections.shuffle(pool, random);
    List<String> reserves = new ArrayList<>();
    Map<String, Double> waits = new HashMap<>();
    double nextMark = random.nextDouble() * (double) nodes;
    long reached = 0;
    for (String rack : pool) {
      reached += nodesByRack.get(rack) * places;
      if (nextMark < (double) reached) {
        order.add(rack);
        nextMark += (double) nodes;
      } else {
        reserves.add(rack);
        waits.put(rack, -Math.log(1 - random.nextDouble()) / nodesByRack.get(rack));
      }
    }
    Collections.shuffle(order, random);
    reserves.sort(Comparator.comparingDouble(waits::get));
    order.addAll(reserves);
    return order;
  }
}

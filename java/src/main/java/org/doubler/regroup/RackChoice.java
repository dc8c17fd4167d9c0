package org.doubler.regroup;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Gives the shares of a grouped layout, such as 4+4+3+3, to racks. The best choice leaves the most
 * blocks where they are, then the most bytes, and then favours the racks that have gained least.
 */
final class RackChoice {
  /** What one rack has to offer. */
  static final class Offer {
    final String rack;
    final List<Holding> longestFirst;
    final int capacity;
    final double gainPerNode;

    /**
     * {@code capacity} counts the blocks that it has and those that it could take, up to the cap.
     */
    Offer(String rack, List<Holding> longestFirst, int capacity, double gainPerNode) {
      this.rack = rack;
      this.longestFirst = longestFirst;
      this.capacity = capacity;
      this.gainPerNode = gainPerNode;
    }
  }

  private static final Comparator<RackChoice> WORST_FIRST =
      Comparator.<RackChoice>comparingInt(choice -> choice.keptBlocks)
          .thenComparingLong(choice -> choice.keptBytes)
          .thenComparingDouble(choice -> -choice.load);

  private final Map<String, Integer> shares = new HashMap<>();
  private int keptBlocks;
  private long keptBytes;
  private double load;

  private RackChoice() {}

  /** The most even shares on the fewest racks, largest first. Empty if the racks hold too few. */
  static List<Integer> shape(List<Offer> offers, int blocks) {
    List<Integer> capacities =
        offers.stream()
            .map(offer -> offer.capacity)
            .sorted(Comparator.reverseOrder())
            .collect(toList());
    List<Integer> shape = new ArrayList<>();
    int total = 0;
    for (int rack = 0; rack < capacities.size() && total < blocks; rack++) {
      shape.add(capacities.get(rack));
      total += capacities.get(rack);
    }
    for (; total > blocks; total--) {
      shape.set(shape.lastIndexOf(shape.get(0)), shape.get(0) - 1);
    }
    return total < blocks ? Collections.emptyList() : shape;
  }

  /**
   * The share of each rack that gets one. It goes through the racks once, and keeps the best choice
   * so far for each list of shares that are still to be given. Those lists are few, since most
   * shares are equal.
   */
  static Map<String, Integer> best(List<Offer> offers, List<Integer> shape) {
    Map<List<Integer>, RackChoice> bestByRest = new LinkedHashMap<>();
    bestByRest.put(shape, new RackChoice());
    for (Offer offer : offers) {
      new LinkedHashMap<>(bestByRest)
          .forEach(
              (rest, choice) -> {
                for (Integer share : new TreeSet<>(rest).headSet(offer.capacity, true)) {
                  List<Integer> fewer = new ArrayList<>(rest);
                  fewer.remove(share);
                  bestByRest.merge(
                      fewer,
                      choice.with(offer, share),
                      (old, added) -> WORST_FIRST.compare(added, old) > 0 ? added : old);
                }
              });
    }
    return bestByRest.get(Collections.<Integer>emptyList()).shares;
  }

  private RackChoice with(Offer offer, int share) {
    List<Holding> kept = offer.longestFirst.subList(0, Math.min(share, offer.longestFirst.size()));
    RackChoice larger = new RackChoice();
    larger.shares.putAll(shares);
    larger.shares.put(offer.rack, share);
    larger.keptBlocks = keptBlocks + kept.size();
    larger.keptBytes = keptBytes + kept.stream().mapToLong(holding -> holding.bytes).sum();
    larger.load = load + share * offer.gainPerNode;
    return larger;
  }
}

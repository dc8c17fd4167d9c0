package org.doubler.raid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Which node holds each member of a sealed stripe, and how far that is from the code's layout. */
final class Seating {
  // Penalties add up. Each outweighs all those before it.
  private static final int OUTSIDE_ITS_RACK = 1;
  private static final int IN_A_FULL_RACK = 2;
  private static final int BESIDE_A_MATE = 4;

  private final StripeView stripe;
  private final Cluster cluster;

  /** The real rack of each of the code's racks, or null if the cluster has none left for it. */
  private final String[] homes;

  private final Node[] seats;

  Seating(StripeView stripe, Cluster cluster) {
    this.stripe = stripe;
    this.cluster = cluster;
    homes = new String[stripe.code.racks()];
    seats = new Node[stripe.code.n()];
    chooseHomes();
    chooseSeats();
  }

  /**
   * Seats and racks are the best that the present copies allow, and not a greedy choice. So each
   * move improves on the last, and no two looks at a stripe can undo each other for ever.
   */
  private void chooseSeats() {
    int many = Slot.Effort.TRANSFER * 2 * stripe.code.n();
    List<Map<Node, Integer>> weights = new ArrayList<>();
    for (Slot slot : stripe.members) {
      Map<Node, Integer> options = new LinkedHashMap<>();
      for (Node node : present(slot)) {
        int late = node.standing() == Node.Standing.LATE ? 1 : 0;
        options.put(
            node,
            many * (isHome(slot, node) ? stripe.code.n() + 1 : 1) - 2 * slot.effortAt(node) - late);
      }
      weights.add(options);
    }
    List<Node> best = Assignment.best(weights);
    for (int at = 0; at < best.size(); at++) {
      seats[stripe.members.get(at).index] = best.get(at);
    }
    // Who must share a node, and which racks are too full, depends on all the others.
    boolean improved = true;
    for (int round = 0; improved && round < stripe.code.n(); round++) {
      improved = false;
      for (Slot slot : stripe.members) {
        improved |= takeBetterSeat(slot);
      }
    }
  }

  private boolean takeBetterSeat(Slot slot) {
    int now = seats[slot.index] == null ? Integer.MAX_VALUE : penalty(slot, seats[slot.index]);
    Optional<Node> better =
        now == 0
            ? Optional.empty()
            : present(slot).stream()
                .filter(node -> penalty(slot, node) < now)
                .min(
                    Comparator.<Node>comparingInt(node -> penalty(slot, node))
                        .thenComparingInt(slot::effortAt));
    better.ifPresent(node -> seats[slot.index] = node);
    return better.isPresent();
  }

  /** The nodes that have the member, and could go on holding it. */
  private static List<Node> present(Slot slot) {
    List<Node> nodes = new ArrayList<>(slot.links);
    slot.replicas.stream().filter(node -> !slot.links.contains(node)).forEach(nodes::add);
    nodes.removeIf(node -> !node.canKeep() || (slot.isUnreadable() && slot.barred.contains(node)));
    return nodes;
  }

  /** Racks go by where the members lie now. One with too few nodes is the last resort. */
  private void chooseHomes() {
    int[] needed = new int[homes.length];
    stripe.members.forEach(slot -> needed[stripe.code.rackOf(slot.index)]++);
    for (boolean mustFit : new boolean[] {true, false}) {
      List<Map<String, Integer>> weights = new ArrayList<>();
      for (int group = 0; group < homes.length; group++) {
        int least = mustFit ? needed[group] : 1;
        Map<String, Integer> claims = homes[group] == null ? claimsOf(group) : new TreeMap<>();
        claims.keySet().removeIf(rack -> isTaken(rack) || cluster.keepersIn(rack).size() < least);
        weights.add(claims);
      }
      List<String> best = Assignment.best(weights);
      Arrays.setAll(homes, group -> homes[group] == null ? best.get(group) : homes[group]);
      for (int group = 0; group < homes.length; group++) {
        if (homes[group] == null && needed[group] > 0) {
          Comparator<String> bySuitability = bySuitabilityFor(group);
          homes[group] =
              cluster.racksWith(mustFit ? needed[group] : 1).stream()
                  .filter(rack -> !isTaken(rack))
                  .min(bySuitability.thenComparing(Cluster.lottery(stripe.id)))
                  .orElse(null);
        }
      }
    }
  }

  /** Racks come first that have the right type of disk for more of the group's members. */
  private Comparator<String> bySuitabilityFor(int group) {
    return Comparator.comparingLong(
        rack ->
            stripe.members.stream()
                .filter(slot -> stripe.code.rackOf(slot.index) == group)
                .filter(slot -> cluster.keepersIn(rack).stream().noneMatch(slot::suits))
                .count());
  }

  private boolean isTaken(String rack) {
    return Arrays.asList(homes).contains(rack);
  }

  /** How much of one of the code's racks each real rack has. Links count for more than replicas. */
  private Map<String, Integer> claimsOf(int group) {
    Map<String, Integer> claims = new TreeMap<>();
    for (Slot slot : stripe.members) {
      if (stripe.code.rackOf(slot.index) == group) {
        Set<String> racks = new HashSet<>();
        for (Node node : present(slot)) {
          if (racks.add(node.rack())) {
            claims.merge(
                node.rack(), stripe.code.n() + (slot.links.contains(node) ? 1 : 0), Integer::sum);
          }
        }
      }
    }
    return claims;
  }

  /** Nothing if no node that could keep the member has it. */
  Optional<Node> seatOf(Slot slot) {
    return Optional.ofNullable(seats[slot.index]);
  }

  void seat(Slot slot, Node node) {
    seats[slot.index] = node;
  }

  private boolean isHome(Slot slot, Node node) {
    return node.rack().equals(homes[stripe.code.rackOf(slot.index)]);
  }

  /** 0 if the member would be where its code wants it, given where its mates are. */
  int penalty(Slot slot, Node node) {
    int penalty = BESIDE_A_MATE * mates(slot, node::equals);
    if (!isHome(slot, node)) {
      boolean full = matesInRackOf(slot, node) >= stripe.code.parityBlocks();
      penalty += OUTSIDE_ITS_RACK + (full ? IN_A_FULL_RACK : 0);
    }
    return penalty;
  }

  private int matesInRackOf(Slot slot, Node node) {
    return mates(slot, seat -> seat.rack().equals(node.rack()));
  }

  private int mates(Slot slot, Predicate<Node> where) {
    int count = 0;
    for (int index = 0; index < seats.length; index++) {
      count += index != slot.index && seats[index] != null && where.test(seats[index]) ? 1 : 0;
    }
    return count;
  }

  /** The best node that could be told now to hold the member. {@code tieBreak} spreads the load. */
  Optional<Node> bestFor(Slot slot, Comparator<Node> tieBreak) {
    Comparator<Node> order =
        Comparator.<Node>comparingInt(node -> penalty(slot, node))
            .thenComparing(node -> slot.effortAt(node) > Slot.Effort.LINK && !slot.suits(node))
            .thenComparingInt(slot::effortAt)
            .thenComparingInt(node -> matesInRackOf(slot, node))
            .thenComparing(tieBreak);
    String home = homes[stripe.code.rackOf(slot.index)];
    Optional<Node> atHome =
        home == null ? Optional.empty() : able(slot, cluster.keepersIn(home)).min(order);
    if (atHome.isPresent() && penalty(slot, atHome.get()) == 0) {
      return atHome;
    }
    return able(slot, cluster.keepers()).min(order);
  }

  private static Stream<Node> able(Slot slot, List<Node> nodes) {
    return nodes.stream().filter(node -> canBeGiven(slot, node));
  }

  static boolean canBeGiven(Slot slot, Node node) {
    long bytes = slot.effortAt(node) <= Slot.Effort.LINK ? 0 : slot.block.getNumBytes();
    return node.canTake(bytes) && !slot.barred.contains(node);
  }
}

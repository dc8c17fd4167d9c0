package org.doubler.raid;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.doubler.raid.Decision.Action;
import org.doubler.raid.Decision.Condition;
import org.doubler.raid.Decision.Seat;
import org.doubler.raid.Slot.Effort;

/**
 * The life of a stripe: gather, encode, seal, keep, retire. The next step follows from how things
 * are and never from what happened, so any step may be lost, repeated or overtaken by a crash.
 */
public final class StripeLife {
  private final StripeView stripe;
  private final Seating seating;
  private final Comparator<Node> tieBreak;

  private StripeLife(StripeView stripe, Cluster cluster, Comparator<Node> tieBreak) {
    this.stripe = stripe;
    this.tieBreak = tieBreak;
    seating = new Seating(stripe, cluster);
  }

  /** {@code tieBreak} puts the first of equally good targets first. */
  public static Decision next(StripeView stripe, Cluster cluster, Comparator<Node> tieBreak) {
    if (stripe.phase == StripeView.Phase.GATHERING || stripe.phase == StripeView.Phase.ENCODED) {
      return nextForDraft(stripe);
    }
    StripeLife life = new StripeLife(stripe, cluster, tieBreak);
    boolean useless = stripe.isStale() || stripe.spare() < 0;
    if (useless && !stripe.isNeeded()) {
      List<Seat> none = Collections.emptyList();
      return new Decision(Action.RETIRE, life.condition(), none, false, none);
    }
    return life.keep();
  }

  /**
   * The holder of each member by index, if all are linked on {@code n} nodes in {@code r} racks.
   * Only such a stripe may take the place of replicas, or of an older stripe.
   */
  public static Optional<Map<Integer, Node>> soundHolders(StripeView stripe, Cluster cluster) {
    if (stripe.phase != StripeView.Phase.SEALED) {
      return Optional.empty();
    }
    Seating seating = new Seating(stripe, cluster);
    Map<Integer, Node> holders = new TreeMap<>();
    for (Slot slot : stripe.members) {
      seating
          .seatOf(slot)
          .filter(node -> node.standing() == Node.Standing.SERVING)
          .filter(node -> slot.links.contains(node) && seating.penalty(slot, node) == 0)
          .ifPresent(node -> holders.put(slot.index, node));
    }
    return holders.size() == stripe.members.size() ? Optional.of(holders) : Optional.empty();
  }

  private static Decision nextForDraft(StripeView draft) {
    if (draft.members.stream()
        .anyMatch(
            slot -> slot.use == Slot.Use.DEAD || slot.planned == null || !slot.planned.canKeep())) {
      return Decision.of(Action.ABANDON);
    }
    boolean encoded = draft.phase == StripeView.Phase.ENCODED;
    List<Seat> unlinked =
        (encoded ? draft.members.stream() : draft.data())
            .filter(slot -> !slot.links.contains(slot.planned))
            .map(slot -> new Seat(slot, slot.planned))
            .collect(toList());
    if (!unlinked.isEmpty()) {
      return Decision.of(Action.HOLD, unlinked);
    }
    if (!encoded) {
      return Decision.of(
          Action.ENCODE,
          draft.parity().limit(1).map(s -> new Seat(s, s.planned)).collect(toList()));
    }
    // Hadoop closes a file only when it has heard of the replicas.
    return Decision.of(draft.parity().anyMatch(Slot::isUnreadable) ? Action.WAIT : Action.SEAL);
  }

  private Decision keep() {
    Condition condition = condition();
    List<Seat> surplus = surplus();
    List<Seat> work = repairs();
    boolean urgent = !work.isEmpty();
    if (!urgent && condition != Condition.LOST) {
      work = mends();
    }
    Action action = !work.isEmpty() ? Action.HOLD : isCatchingUp() ? Action.WAIT : Action.REST;
    return new Decision(action, condition, work, urgent, surplus);
  }

  private Condition condition() {
    if (stripe.spare() < 0) {
      return Condition.LOST;
    }
    if (stripe.spare() < stripe.code.parityBlocks() || all().anyMatch(Slot::isUnreadable)) {
      return Condition.DEGRADED;
    }
    return stripe.members.stream().allMatch(this::isSettled)
        ? Condition.SOUND
        : Condition.BADLY_PLACED;
  }

  private boolean isSettled(Slot slot) {
    return seating
        .seatOf(slot)
        .filter(node -> slot.effortAt(node) == Effort.NONE && seating.penalty(slot, node) == 0)
        .isPresent();
  }

  /** Members that are missing, unreadable or on a node that cannot keep them. Any node will do. */
  private List<Seat> repairs() {
    List<Seat> work = new ArrayList<>();
    for (Slot slot : stripe.members) {
      if ((!seating.seatOf(slot).isPresent() || slot.isUnreadable())
          && stripe.canGive(slot.index)) {
        seating
            .bestFor(slot, tieBreak)
            .ifPresent(
                node -> {
                  seating.seat(slot, node);
                  work.add(new Seat(slot, node));
                });
      }
    }
    for (Slot prefix : stripe.prefixes) {
      if (prefix.isUnreadable() && stripe.canGive(prefix.index)) {
        seating.bestFor(prefix, tieBreak).ifPresent(node -> work.add(new Seat(prefix, node)));
      }
    }
    return work;
  }

  /** The one move that helps most, or else whatever the holders lack where they are. */
  private List<Seat> mends() {
    List<Seat> moves = new ArrayList<>();
    List<Seat> local = new ArrayList<>();
    for (Slot slot : stripe.members) {
      Node seat = seating.seatOf(slot).orElse(null);
      if (seat != null && seating.penalty(slot, seat) > 0) {
        seating
            .bestFor(slot, tieBreak)
            .filter(node -> seating.penalty(slot, node) < seating.penalty(slot, seat))
            .ifPresent(node -> moves.add(new Seat(slot, node)));
      }
      if (seat != null && slot.effortAt(seat) != Effort.NONE) {
        insteadOfRestoring(slot, seat).ifPresent(node -> moves.add(new Seat(slot, node)));
        if (Seating.canBeGiven(slot, seat)) {
          local.add(new Seat(slot, seat));
        }
      }
    }
    return moves.stream()
        .min(
            Comparator.<Seat>comparingInt(move -> seating.penalty(move.slot, move.node))
                .thenComparingInt(
                    move -> -seating.penalty(move.slot, seating.seatOf(move.slot).get())))
        .map(Collections::singletonList)
        .orElse(local);
  }

  /**
   * The Balancer and the Mover take replicas off disks that are full or of the wrong type. If the
   * move was harmful the member must not go back there, or its link would pin that space for ever.
   */
  private Optional<Node> insteadOfRestoring(Slot slot, Node seat) {
    if (slot.effortAt(seat) != Effort.RESTORE || slot.suits(seat)) {
      return Optional.empty();
    }
    return seating
        .bestFor(slot, tieBreak)
        .filter(node -> seating.penalty(slot, node) <= seating.penalty(slot, seat))
        .filter(node -> slot.suits(node) || !seat.canTake(slot.block.getNumBytes()));
  }

  /** Once a member has its holder, other links go, unless they may yet be the better place. */
  private List<Seat> surplus() {
    List<Seat> surplus = new ArrayList<>();
    for (Slot slot : stripe.members) {
      Node seat = seating.seatOf(slot).orElse(null);
      if (seat != null && seat.canTake(0) && slot.effortAt(seat) == Effort.NONE) {
        boolean isForGood = seating.penalty(slot, seat) == 0;
        slot.links.stream()
            .filter(node -> !node.equals(seat) && (isForGood || !node.canKeep()))
            .forEach(node -> surplus.add(new Seat(slot, node)));
        slot.damagedLinks.forEach(node -> surplus.add(new Seat(slot, node)));
      }
    }
    return surplus;
  }

  /** Hadoop is deleting a replica that stands in the way, or making those that end the stripe. */
  private boolean isCatchingUp() {
    return stripe.members.stream().anyMatch(slot -> !isSettled(slot) && !slot.barred.isEmpty())
        || all().anyMatch(slot -> slot.needsStripe && !slot.wantsStripe);
  }

  private Stream<Slot> all() {
    return Stream.concat(stripe.members.stream(), stripe.prefixes.stream());
  }
}

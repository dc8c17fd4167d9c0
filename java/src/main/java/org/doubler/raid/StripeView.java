package org.doubler.raid;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** All that decides a stripe's next step, as it was at one moment. */
public final class StripeView {
  /** How far a stripe has come. Only a sealed one outlives its NameNode. */
  public enum Phase {
    /** A draft whose parity has not been computed. */
    GATHERING,
    /** A draft whose parity has. */
    ENCODED,
    SEALED,
    /** Sealed, and then someone deleted its parity file. Its links serve until a restart. */
    DISOWNED
  }

  public final long id;
  public final CodeName code;
  public final Phase phase;

  /** By ascending index. A short stripe lacks some data indexes. */
  public final List<Slot> members = new ArrayList<>();

  /** The blocks that truncates made of members, as far as files still have them. */
  public final List<Slot> prefixes = new ArrayList<>(0);

  public StripeView(long id, CodeName code, Phase phase) {
    this.id = id;
    this.code = code;
    this.phase = phase;
  }

  public Stream<Slot> data() {
    return members.stream().filter(slot -> slot.index < code.k());
  }

  public Stream<Slot> parity() {
    return members.stream().filter(slot -> slot.index >= code.k());
  }

  /** How many more members may go before the missing ones cannot be rebuilt. */
  public int spare() {
    return code.parityBlocks() - (int) members.stream().filter(slot -> !slot.hasSource()).count();
  }

  /** Whether the member at {@code index} can be copied or rebuilt. */
  public boolean canGive(int index) {
    return spare() >= 0 || members.stream().anyMatch(s -> s.index == index && s.hasSource());
  }

  /**
   * Whether the seat's node is to make a replica if it finds none, and not only a link. Never while
   * Hadoop lists one there: if that one is deleted as excess and made again within a heartbeat, the
   * NameNode does not hear of the deletion, and neither counts the new one nor deletes it.
   */
  public boolean mayMakeReplica(Decision.Seat seat) {
    boolean isDraft = phase == Phase.GATHERING || phase == Phase.ENCODED;
    return (isDraft || seat.slot.goesWithReplica())
        && !seat.slot.replicas.contains(seat.node)
        && !seat.slot.barred.contains(seat.node);
  }

  /** Whether the stripe holds bytes that it should not, and so is to be replaced. */
  public boolean isStale() {
    return phase == Phase.DISOWNED || data().anyMatch(slot -> !slot.wantsStripe);
  }

  public boolean isNeeded() {
    return Stream.concat(data(), prefixes.stream()).anyMatch(slot -> slot.needsStripe);
  }
}

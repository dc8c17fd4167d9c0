package org.doubler.raid;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** Pieces grouped into stripes, each of which costs no more than the replicas that it replaces. */
public final class Packing {
  private final List<List<Piece>> stripes = new ArrayList<>();
  private final List<Piece> unplaced = new ArrayList<>();
  private long parityBytes;

  private Packing() {}

  /** Parity is as long as the longest member, so neighbours by length waste the least. */
  public static Packing of(Shape shape, Collection<Piece> pieces) {
    List<Piece> sorted = new ArrayList<>(pieces);
    sorted.sort(Comparator.comparingLong(Piece::length).reversed());
    Packing packing = new Packing();
    for (int first = 0; first < sorted.size(); ) {
      List<Piece> group = sorted.subList(first, Math.min(sorted.size(), first + shape.code().k()));
      long parity = shape.parityBytes(group.get(0).length());
      if (parity <= group.stream().mapToLong(Piece::allowanceBytes).sum()) {
        packing.stripes.add(new ArrayList<>(group));
        packing.parityBytes += parity;
        first += group.size();
      } else {
        packing.unplaced.add(sorted.get(first++));
      }
    }
    return packing;
  }

  /**
   * Packs {@code pieces} together with the members of some existing short stripes, where that
   * clearly saves parity. Files that turn cold one by one would else each keep a short stripe.
   *
   * @param shortStripes only the first so many of them are ever taken
   */
  public static Packing absorbing(
      Shape shape, Collection<Piece> pieces, List<List<Piece>> shortStripes) {
    Packing alone = of(shape, pieces);
    Packing best = alone;
    long bestGain = 0;
    long absorbedParity = 0;
    List<Piece> all = new ArrayList<>(pieces);
    for (int taken = 1; taken <= shortStripes.size(); taken++) {
      all.addAll(shortStripes.get(taken - 1));
      absorbedParity += shape.parityBytes(longest(shortStripes.get(taken - 1)));
      Packing merged = of(shape, all);
      long saved =
          alone.parityBytes
              + alone.unplacedCost()
              + absorbedParity
              - merged.parityBytes
              - merged.unplacedCost();
      // Each stripe that is encoded again must be worth a fair part of its own parity.
      long gain = saved - absorbedParity / 8;
      if (gain > bestGain && alone.unplaced.containsAll(merged.unplaced)) {
        best = merged;
        bestGain = gain;
      }
    }
    return best;
  }

  private static long longest(List<Piece> pieces) {
    return pieces.stream().mapToLong(Piece::length).max().orElse(0);
  }

  private long unplacedCost() {
    return unplaced.stream().mapToLong(Piece::allowanceBytes).sum();
  }

  public List<List<Piece>> stripes() {
    return stripes;
  }

  /** The pieces that found too few mates, and so stay replicated. */
  public List<Piece> unplaced() {
    return unplaced;
  }

  public boolean isComplete() {
    return unplaced.isEmpty();
  }

  public long parityBytes() {
    return parityBytes;
  }
}

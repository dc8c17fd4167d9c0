package org.doubler.report;

import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;

/** What the loss of a node or a rack would cost, or the sum over many such losses. */
public final class Cost {
  private final Map<Repairer, Bytes> byRepairer = new EnumMap<>(Repairer.class);

  /** The figures for one repairer. */
  public static final class Bytes {
    long lost;
    long crossRack;
    long stranded;
    long unrecoverable;

    /** In the blocks that would be lost. */
    public long lost() {
      return lost;
    }

    public long crossRack() {
      return crossRack;
    }

    /** Of the lost bytes, those that have no spare node to be rebuilt on. */
    public long stranded() {
      return stranded;
    }

    /** Of the lost bytes, those in groups that would have too few blocks left. */
    public long unrecoverable() {
      return unrecoverable;
    }

    void add(Bytes other) {
      lost += other.lost;
      crossRack += other.crossRack;
      stranded += other.stranded;
      unrecoverable += other.unrecoverable;
    }
  }

  Cost() {
    for (Repairer repairer : Repairer.values()) {
      byRepairer.put(repairer, new Bytes());
    }
  }

  public Bytes with(Repairer repairer) {
    return byRepairer.get(repairer);
  }

  public static Cost sum(Collection<Cost> costs) {
    Cost sum = new Cost();
    costs.forEach(cost -> cost.byRepairer.forEach((who, bytes) -> sum.with(who).add(bytes)));
    return sum;
  }
}

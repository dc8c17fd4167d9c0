package org.doubler.experiments.report;

/** The rows of a layered repair, and those of the baseline that it is compared with. */
final class Duel {
  static final String STOCK = "stock";
  static final String DOUBLER = "DoubleR";
  static final String RS = "RS(9,5,3)";
  static final String DRC = "DRC(9,5,3)";
  static final String THREE_RACKS = "3 racks";
  static final String NINE_RACKS = "9 racks";

  final Rows baseline;
  final Rows layered;

  private Duel(Rows baseline, Rows layered) {
    this.baseline = baseline;
    this.layered = layered;
  }

  static Duel withStock(Rows all, String experiment, String variant) {
    Rows rows = all.experiment(experiment).variant(variant);
    return new Duel(rows.contender(STOCK), rows.contender(DOUBLER));
  }

  static Duel stripedRecovery(Rows all, String racks) {
    return withStock(all, "striped-recovery", racks);
  }

  static Duel positionedRead(Rows all) {
    return withStock(all, "positioned-read", THREE_RACKS);
  }

  static Duel pairRecovery(Rows all) {
    return pair(all.experiment("pair-recovery"));
  }

  static Duel pairRead(Rows all) {
    return pair(all.experiment("pair-read"));
  }

  private static Duel pair(Rows rows) {
    return new Duel(rows.contender(RS), rows.contender(DRC));
  }

  Duel at(int rate) {
    return new Duel(baseline.rate(rate), layered.rate(rate));
  }

  /** The layered repair's figure over the baseline's. */
  Spread ratio(Quantity quantity) {
    return layered.spread(quantity).over(baseline.spread(quantity));
  }

  Spread gain() {
    return ratio(Quantity.THROUGHPUT);
  }

  Spread timeSaved() {
    return ratio(Quantity.MILLIS_PER_MIB).saving();
  }

  Bottleneck bottleneck() {
    return Bottleneck.of(layered).with(Bottleneck.of(baseline));
  }
}

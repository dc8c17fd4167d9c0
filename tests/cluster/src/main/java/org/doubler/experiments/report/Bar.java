package org.doubler.experiments.report;

/** A median with its whiskers, and what is drawn or written beside it. */
final class Bar {
  final Spread value;
  final Series series;
  Bottleneck bottleneck = Bottleneck.UNKNOWN;
  double limit = Double.NaN;
  String note = "";

  Bar(Spread value, Series series) {
    this.value = value;
    this.series = series;
  }

  /** Some repeats, marked with what held them back. */
  static Bar of(Rows repeats, Quantity quantity, Series series) {
    return new Bar(repeats.spread(quantity), series).heldBy(Bottleneck.of(repeats));
  }

  static Bar throughput(Rows repeats, Series series) {
    return of(repeats, Quantity.THROUGHPUT, series).limit(repeats.median(Quantity.LIMIT));
  }

  Bar heldBy(Bottleneck bottleneck) {
    this.bottleneck = bottleneck;
    return this;
  }

  Bar limit(double limit) {
    this.limit = limit;
    return this;
  }

  Bar note(String note) {
    this.note = note;
    return this;
  }

  /** Writes a ratio beside the bar, if it was measured. */
  Bar gain(Spread ratio, String suffix) {
    return ratio.measured() ? note(Numbers.times(ratio.median) + suffix) : this;
  }

  /** How far to the right it draws. */
  double reach() {
    return limit > value.greatest ? limit : value.greatest;
  }
}

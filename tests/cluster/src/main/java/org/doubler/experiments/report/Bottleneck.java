package org.doubler.experiments.report;

/** What set the limit of some repeats. */
enum Bottleneck {
  UNKNOWN("unknown"),
  LINK("link"),
  NEITHER("neither"),
  PROCESSORS("processors");

  private static final double FULL = 0.85;

  final String word;

  Bottleneck(String word) {
    this.word = word;
  }

  static Bottleneck of(Rows repeats) {
    double link = repeats.median(Quantity.LINK_USE);
    double busy = repeats.median(Quantity.BUSY);
    if (link >= FULL) {
      return LINK;
    }
    if (Double.isNaN(link) || Double.isNaN(busy)) {
      return UNKNOWN;
    }
    return busy > FULL ? PROCESSORS : NEITHER;
  }

  /** Figures mark the runs that did not fill the link. */
  boolean isMarked() {
    return this == NEITHER || this == PROCESSORS;
  }

  /** A ratio speaks of the link only if the link held back both of its sides. */
  Bottleneck with(Bottleneck other) {
    return compareTo(other) > 0 ? this : other;
  }
}

package org.doubler.experiments.report;

import java.util.function.DoubleFunction;

/** A bound that a median has to keep. */
final class Goal {
  static final String NOT_MEASURED = "not measured";

  final String text;
  final DoubleFunction<String> format;
  private final double bound;
  private final boolean atMost;

  private Goal(String text, DoubleFunction<String> format, double bound, boolean atMost) {
    this.text = text;
    this.format = format;
    this.bound = bound;
    this.atMost = atMost;
  }

  static Goal percent(int least) {
    return new Goal(least + "%", Numbers::percent, least / 100.0, false);
  }

  static Goal times(double least) {
    return new Goal(Numbers.round(least) + "x", Numbers::times, least, false);
  }

  static Goal atMostTimes(double most) {
    return new Goal("at most " + Numbers.round(most) + "x", Numbers::times, most, true);
  }

  String verdict(Spread value) {
    if (!value.measured()) {
      return NOT_MEASURED;
    }
    // The slack is for the rounding of doubles alone.
    if ((atMost ? bound - value.median : value.median - bound) > -1e-9) {
      return "met";
    }
    return format.apply(value.median).equals(format.apply(bound)) ? "just missed" : "missed";
  }
}

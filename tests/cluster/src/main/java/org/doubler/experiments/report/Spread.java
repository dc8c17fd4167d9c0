package org.doubler.experiments.report;

import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** The median, least and greatest of some repeats. With no repeats, all three are NaN. */
final class Spread {
  static final Spread NONE = new Spread(Double.NaN, Double.NaN, Double.NaN, 0);

  final double median;
  final double least;
  final double greatest;
  private final int count;

  private Spread(double median, double least, double greatest, int count) {
    this.median = median;
    this.least = least;
    this.greatest = greatest;
    this.count = count;
  }

  /** Leaves out what is not finite: the result of a missing column, or of a division by zero. */
  static Spread of(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    int n = sorted.length;
    return n == 0
        ? NONE
        : new Spread((sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[0], sorted[n - 1], n);
  }

  static Spread of(double value) {
    return of(DoubleStream.of(value));
  }

  boolean measured() {
    return count > 0;
  }

  /** The ratio of the medians, between the worst and the best pairing of repeats. */
  Spread over(Spread other) {
    if (!measured() || !(other.least > 0)) {
      return NONE;
    }
    return new Spread(
        median / other.median, least / other.greatest, greatest / other.least, count * other.count);
  }

  Spread times(double factor) {
    return new Spread(median * factor, least * factor, greatest * factor, count);
  }

  /** Turns "takes 0.3 of the time" into "saves 0.7". */
  Spread saving() {
    return new Spread(1 - median, 1 - greatest, 1 - least, count);
  }

  /** Empty if there were no repeats. */
  String text(DoubleFunction<String> format) {
    if (!measured()) {
      return "";
    }
    String range = count == 1 ? "once" : format.apply(least) + " to " + format.apply(greatest);
    return format.apply(median) + " (" + range + ")";
  }
}

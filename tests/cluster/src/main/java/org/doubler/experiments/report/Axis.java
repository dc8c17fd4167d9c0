package org.doubler.experiments.report;

import java.util.stream.IntStream;

/** A linear scale with round ticks. It holds 0, and ends just past the greatest value. */
final class Axis {
  private final double low;
  private final double span;
  private final double step;

  Axis(double least, double greatest, int mostSteps) {
    low = Math.min(0, least);
    span = 1.03 * Math.max(Math.max(0, greatest) - low, 1e-3);
    double power = Math.pow(10, Math.floor(Math.log10(span / mostSteps)));
    double units = span / mostSteps / power;
    step = power * (units <= 1 ? 1 : units <= 2 ? 2 : units <= 5 ? 5 : 10);
  }

  double[] ticks() {
    return IntStream.rangeClosed((int) Math.ceil(low / step), (int) Math.floor((low + span) / step))
        .mapToDouble(i -> i * step)
        .toArray();
  }

  /** From 0 at one end to 1 at the other. */
  double share(double value) {
    return (value - low) / span;
  }
}

package org.doubler.experiments.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.doubler.experiments.record.Run;

/** How figures and tables write numbers. NaN, a missing one, is written as nothing. */
final class Numbers {
  private Numbers() {}

  /** Three digits, but no more than three decimals. */
  static String plain(double value) {
    double size = Math.abs(value);
    int decimals = size >= 99.95 ? 0 : size >= 9.995 ? 1 : size >= 0.9995 ? 2 : 3;
    return fixed(value, decimals, "");
  }

  /** Without trailing zeros, for ticks and targets. */
  static String round(double value) {
    return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  static String times(double ratio) {
    return fixed(ratio, 2, "x");
  }

  static String percent(double share) {
    return fixed(100 * share, 1, "%");
  }

  static String rate(int rate) {
    return rate == Run.UNLIMITED ? "No limit" : String.format(Locale.ROOT, "%,d Mb/s", rate);
  }

  private static String fixed(double value, int decimals, String unit) {
    return Double.isNaN(value)
        ? ""
        : String.format(Locale.ROOT, "%." + decimals + "f", value) + unit;
  }
}

package org.doubler.experiments.report;

import java.util.Arrays;
import java.util.List;
import org.doubler.experiments.plan.Trial;

/** What the text of Hu et al.'s DoubleR paper gives, in its section "Experiments". Else NaN. */
final class Paper {
  /** The rate at which it times the steps. */
  static final int STEPS_RATE = 1000;

  private static final List<Integer> RATES = Arrays.asList(200, 500, 1000, 2000);
  private static final List<String> STEPS = Trial.STEPS.subList(0, Trial.STEPS.size() - 1);

  private Paper() {}

  /** DRC(9,5,3)'s recovery throughput over that of RS(9,5,3). */
  static double recoveryGain(int rate) {
    return pick(RATES.indexOf(rate), 2.96, 2.92, 2.81, 2.04);
  }

  /** The share of RS(9,5,3)'s degraded read time that DRC(9,5,3) saves. */
  static double readTimeSaved(int rate) {
    return pick(RATES.indexOf(rate), 0.669, 0.623, 0.580, 0.554);
  }

  static List<String> steps() {
    return STEPS;
  }

  static double stepMillis(String code, String step) {
    switch (code) {
      case "DRC(9,6,3)":
        return pick(STEPS.indexOf(step), 354, 67, 39, 191, 1105, 443);
      case "DRC(9,5,3)":
        return pick(STEPS.indexOf(step), 361, 68, 59, 145, 561, 320);
      default:
        return Double.NaN;
    }
  }

  private static double pick(int index, double... values) {
    return index < 0 ? Double.NaN : values[index];
  }
}

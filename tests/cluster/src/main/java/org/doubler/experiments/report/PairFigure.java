package org.doubler.experiments.report;

/** The gain of DRC(9,5,3) over direct RS(9,5,3) at each rate, beside the paper's. */
final class PairFigure {
  private PairFigure() {}

  static Chart of(Rows all) {
    BarChart chart =
        new BarChart(
                Duel.DRC + " against direct " + Duel.RS + ", by rate of the gateway",
                "Ratios of medians. A triangle or ring means that the link was not full for one or both."
                    + " Longer is better.")
            .limitsAre("In theory");
    BarChart.Panel recovery = chart.panel("Node recovery", "Throughput, times that of RS");
    BarChart.Panel read = chart.panel("Degraded read", "Time saved, in % of RS's");
    for (int rate : all.rates()) {
      Duel recoveries = Duel.pairRecovery(all).at(rate);
      Duel reads = Duel.pairRead(all).at(rate);
      Bar gain =
          new Bar(recoveries.gain(), Series.DOUBLER).limit(recoveries.ratio(Quantity.LIMIT).median);
      Bar saving =
          new Bar(reads.timeSaved().times(100), Series.DOUBLER)
              .limit(100 * reads.ratio(Quantity.BLOCKS_IN_THEORY).saving().median);
      add(recovery, rate, gain.heldBy(recoveries.bottleneck()), Paper.recoveryGain(rate));
      add(read, rate, saving.heldBy(reads.bottleneck()), 100 * Paper.readTimeSaved(rate));
    }
    return chart;
  }

  private static void add(BarChart.Panel panel, int rate, Bar ours, double paper) {
    if (ours.value.measured()) {
      panel.add(Numbers.rate(rate), "DoubleR", ours);
      panel.add(Numbers.rate(rate), "The paper", new Bar(Spread.of(paper), Series.PAPER));
    }
  }
}

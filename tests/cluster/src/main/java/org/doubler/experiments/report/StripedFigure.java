package org.doubler.experiments.report;

/** Stock Hadoop against DoubleR on striped files, at each rate. */
final class StripedFigure {
  private StripedFigure() {}

  static Chart of(Rows all) {
    BarChart chart =
        new BarChart(
            "Striped RS-6-3: stock Hadoop against DoubleR, by rate of the gateway",
            "Medians of the repeats. On 9 racks stock Hadoop spreads a block group,"
                + " and DoubleR keeps it on three. Longer is better.");
    BarChart.Panel recovery = chart.panel("Node recovery", "MiB/s rebuilt");
    BarChart.Panel read = chart.panel("Degraded positioned reads of 1 MiB", "MiB/s read");
    for (int rate : all.rates()) {
      add(recovery, rate, Duel.THREE_RACKS, Duel.stripedRecovery(all, Duel.THREE_RACKS).at(rate));
      add(read, rate, Duel.THREE_RACKS, Duel.positionedRead(all).at(rate));
      add(recovery, rate, Duel.NINE_RACKS, Duel.stripedRecovery(all, Duel.NINE_RACKS).at(rate));
    }
    return chart;
  }

  private static void add(BarChart.Panel panel, int rate, String racks, Duel duel) {
    String group = Numbers.rate(rate);
    panel.add(group, "Stock, " + racks, Bar.throughput(duel.baseline, Series.STOCK));
    panel.add(
        group,
        "DoubleR, " + racks,
        Bar.throughput(duel.layered, Series.DOUBLER).gain(duel.gain(), ""));
  }
}

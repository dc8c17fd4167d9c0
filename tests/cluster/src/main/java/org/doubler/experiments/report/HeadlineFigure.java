package org.doubler.experiments.report;

/** The three recoveries that the README shows. */
final class HeadlineFigure {
  private HeadlineFigure() {}

  static Chart of(Rows all) {
    Rows rows = all.rate(Targets.RATE);
    BarChart chart =
        new BarChart(
            "Recovery of a node's blocks through a " + Numbers.rate(Targets.RATE) + " gateway",
            "Lost data rebuilt each second, from the first byte of the repair. Median of the repeats.");
    BarChart.Panel panel = chart.panel("", "MiB/s");
    striped(panel, rows, Duel.THREE_RACKS, "Striped RS-6-3, 3 racks", "", "");
    striped(panel, rows, Duel.NINE_RACKS, "Striped RS-6-3, 9 racks", ", spread", ", grouped");

    Duel pair = Duel.pairRecovery(rows);
    String paper = " (paper " + Numbers.times(Paper.recoveryGain(Targets.RATE)) + ")";
    String group = "RAID layout, 3 racks";
    panel.add(group, Duel.RS + ", direct", Bar.throughput(pair.baseline, Series.BASELINE));
    panel.add(
        group, Duel.DRC, Bar.throughput(pair.layered, Series.LAYERED).gain(pair.gain(), paper));
    return chart;
  }

  private static void striped(
      BarChart.Panel panel, Rows rows, String racks, String group, String stock, String ours) {
    Duel duel = Duel.stripedRecovery(rows, racks);
    panel.add(group, "Stock Hadoop" + stock, Bar.throughput(duel.baseline, Series.BASELINE));
    panel.add(
        group,
        "DoubleR" + ours,
        Bar.throughput(duel.layered, Series.LAYERED).gain(duel.gain(), ""));
  }
}

package org.doubler.experiments.report;

/** Recovery over the sizes of strips and of blocks. */
final class SizesFigure {
  private static final int RATE = 1000;

  private SizesFigure() {}

  static Chart of(Rows all) {
    LineChart chart =
        new LineChart(
            "Node recovery at " + Numbers.rate(RATE) + ", by size of strip and of block",
            "Lost data rebuilt each second, as the median of the repeats. Higher is better.",
            "MiB/s");
    fill(
        chart.panel(
            "Strip size (log scale)",
            "The paper: slower below 8 KiB and above 2 MiB",
            kib -> kib % 1024 == 0 ? kib / 1024 + " MiB" : kib + " KiB"),
        all.experiment("strip").rate(RATE));
    fill(
        chart.panel(
            "Block size (log scale)", "The paper: fastest from 64 MiB up", mib -> mib + " MiB"),
        all.experiment("block").rate(RATE));
    return chart;
  }

  private static void fill(LineChart.Panel panel, Rows rows) {
    for (Code code : Code.in(rows)) {
      for (String size : rows.contender(code.name).variants()) {
        if (!size.matches("[1-9][0-9]{0,8}")) {
          throw new IllegalArgumentException(
              "a strip or block size of "
                  + code.name
                  + " is '"
                  + size
                  + "', expected a whole number");
        }
        Rows repeats = rows.contender(code.name).variant(size);
        panel.add(code.name, Long.parseLong(size), Bar.throughput(repeats, code.family));
      }
    }
  }
}

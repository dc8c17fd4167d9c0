package org.doubler.experiments.report;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** The figures that have a row for each code. */
final class CodeFigures {
  private CodeFigures() {}

  static Chart traffic(Rows all) {
    Rows rows = all.experiment("recovery");
    BarChart chart =
        new BarChart(
                "Cross-rack traffic of a node's recovery",
                "Median of all rates and repeats, and its excess over theory."
                    + " The gateway counts headers and acknowledgements too.")
            .limitsAre("In theory");
    BarChart.Panel panel = chart.panel("", "Blocks across racks for each block lost");
    for (Code code : Code.in(rows)) {
      Rows repeats = rows.contender(code.name);
      Spread theory = repeats.spread(Quantity.BLOCKS_IN_THEORY);
      Bar bar = new Bar(repeats.spread(Quantity.BLOCKS_ON_WIRE), code.family).limit(theory.median);
      double excess = bar.value.over(theory).median - 1;
      panel.add(
          code.group(), code.name, bar.note((excess > 0 ? "+" : "") + Numbers.percent(excess)));
    }
    return chart;
  }

  static Chart recovery(Rows all) {
    BarChart chart =
        new BarChart(
            "Node recovery, by code and rate of the gateway",
            "Lost data rebuilt each second, as the median of the repeats. Longer is better.");
    fill(chart, all.experiment("recovery"), rows -> "MiB/s", Quantity.THROUGHPUT, Quantity.LIMIT);
    return chart;
  }

  static Chart read(Rows all) {
    BarChart chart =
        new BarChart(
            "Degraded read, by code and rate of the gateway",
            "Time to read one lost block, by a client in its rack, as the median of the repeats."
                + " Shorter is better.");
    Quantity leastSeconds = Quantity.MIB.over(Quantity.LIMIT);
    fill(
        chart,
        all.experiment("read"),
        rows -> "Seconds for " + rows.size(),
        Quantity.SECONDS,
        leastSeconds);
    return chart;
  }

  private static void fill(
      BarChart chart, Rows rows, Function<Rows, String> unit, Quantity value, Quantity limit) {
    Map<Integer, BarChart.Panel> panels = new LinkedHashMap<>();
    for (int rate : rows.rates()) {
      panels.put(rate, chart.panel(Numbers.rate(rate), unit.apply(rows.rate(rate))));
    }
    for (Code code : Code.in(rows)) {
      panels.forEach(
          (rate, panel) -> {
            Rows repeats = rows.contender(code.name).rate(rate);
            Bar bar = Bar.of(repeats, value, code.family).limit(repeats.median(limit));
            panel.add(code.group(), code.name, bar);
          });
    }
  }
}

package org.doubler.experiments.report;

import java.util.LinkedHashSet;
import java.util.Set;

/** The time of each step of one repair, beside the paper's table. */
final class StepsFigure {
  private StepsFigure() {}

  static Rows rows(Rows all) {
    return all.experiment("steps").rate(Paper.STEPS_RATE);
  }

  /** The paper's steps in their order, and then any others. */
  static Set<String> steps(Rows rows) {
    Set<String> steps = new LinkedHashSet<>(Paper.steps());
    steps.addAll(rows.variants());
    steps.retainAll(rows.variants());
    return steps;
  }

  static Chart of(Rows all) {
    Rows rows = rows(all);
    BarChart chart =
        new BarChart(
            "The steps of one block's repair at " + Numbers.rate(Paper.STEPS_RATE),
            "The greatest time on any node. Steps overlap, so in-rack and cross-rack are waits, and not whole transfers.");
    for (String code : rows.contenders()) {
      BarChart.Panel panel = chart.panel(code, "Milliseconds");
      for (String step : steps(rows)) {
        Spread millis = rows.contender(code).variant(step).spread(Quantity.MILLIS);
        if (millis.measured()) {
          Spread paper = Spread.of(Paper.stepMillis(code, step));
          panel.add(step, "DoubleR", new Bar(millis, Series.DOUBLER));
          panel.add(step, "The paper", new Bar(paper, Series.PAPER));
        }
      }
    }
    return chart;
  }
}

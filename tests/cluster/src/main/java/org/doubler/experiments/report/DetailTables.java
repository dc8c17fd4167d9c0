package org.doubler.experiments.report;

import static org.doubler.experiments.report.Quantity.MEMORY_MIB;
import static org.doubler.experiments.report.Quantity.MIB;
import static org.doubler.experiments.report.Quantity.SECONDS;
import static org.doubler.experiments.report.Quantity.THROUGHPUT;

import org.doubler.experiments.record.Run;

/** A table for each of the smaller experiments. */
final class DetailTables {
  private DetailTables() {}

  static Table healthy(Rows all) {
    Table table = new Table("Work", "Stock, MiB/s", "DoubleR, MiB/s", "DoubleR over stock");
    all.experiment("healthy").variants().forEach(work -> versus(table, all, "healthy", work));
    return table;
  }

  static Table bystander(Rows all) {
    Table table = new Table("Cluster", "Stock, MiB/s", "DoubleR, MiB/s", "DoubleR over stock");
    all.experiment("bystander").variants().forEach(state -> versus(table, all, "bystander", state));
    return table;
  }

  private static void versus(Table table, Rows all, String experiment, String variant) {
    for (int rate : all.experiment(experiment).variant(variant).rates()) {
      Duel duel = Duel.withStock(all, experiment, variant).at(rate);
      table.add(
          variant + (rate == Run.UNLIMITED ? "" : ", " + Numbers.rate(rate)),
          text(duel.baseline, THROUGHPUT),
          text(duel.layered, THROUGHPUT),
          Numbers.times(duel.gain().median));
    }
  }

  static Table steps(Rows all) {
    Table table = new Table("Code", "Step", "Milliseconds", "The paper");
    Rows rows = StepsFigure.rows(all);
    for (String code : rows.contenders()) {
      for (String step : StepsFigure.steps(rows.contender(code))) {
        String millis = text(rows.contender(code).variant(step), Quantity.MILLIS);
        table.add(code, step, millis, Numbers.plain(Paper.stepMillis(code, step)));
      }
    }
    return table;
  }

  static Table scale(Rows all) {
    Table table = new Table("Contender", "Data", "MiB rebuilt", "Seconds", "Memory, MiB");
    for (String contender : all.experiment("scale").contenders()) {
      Rows rows = all.experiment("scale").contender(contender);
      for (String size : rows.variants()) {
        Rows repeats = rows.variant(size);
        String mib = Numbers.plain(repeats.median(MIB));
        table.add(contender, size, mib, text(repeats, SECONDS), text(repeats, MEMORY_MIB));
      }
      if (growth(rows, MIB).measured()) {
        table.add(
            contender,
            "growth",
            Numbers.times(growth(rows, MIB).median),
            growth(rows, SECONDS).text(Numbers::times),
            growth(rows, MEMORY_MIB).text(Numbers::times));
      }
    }
    return table;
  }

  static Spread growth(Rows rows, Quantity quantity) {
    return rows.variant("10x").spread(quantity).over(rows.variant("1x").spread(quantity));
  }

  static Table limits(Rows all) {
    Table table =
        new Table("Limits", "Rate", "MiB/s", "With the wait", "Share of the limit", "Held back by");
    Rows rows = all.experiment("limits");
    for (String limits : rows.variants()) {
      for (int rate : rows.variant(limits).rates()) {
        Rows repeats = rows.variant(limits).rate(rate);
        table.add(
            limits,
            Numbers.rate(rate),
            text(repeats, THROUGHPUT),
            text(repeats, Quantity.THROUGHPUT_WITH_WAIT),
            Numbers.percent(repeats.median(THROUGHPUT.over(Quantity.LIMIT))),
            Bottleneck.of(repeats).word);
      }
    }
    return table;
  }

  private static String text(Rows repeats, Quantity quantity) {
    return repeats.spread(quantity).text(Numbers::plain);
  }
}

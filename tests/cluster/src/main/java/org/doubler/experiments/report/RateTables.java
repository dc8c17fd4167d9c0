package org.doubler.experiments.report;

import static org.doubler.experiments.report.Quantity.LIMIT;
import static org.doubler.experiments.report.Quantity.THROUGHPUT;
import static org.doubler.experiments.report.Quantity.THROUGHPUT_WITH_WAIT;

import java.util.function.IntToDoubleFunction;

/** The targets' ratios at every rate, with what set the limit. */
final class RateTables {
  private RateTables() {}

  static Table recoveries(Rows all) {
    Table table =
        new Table(
            "Recovery",
            "Rate",
            "MiB/s",
            "Gain",
            "Gain with the wait",
            "Share of the limit",
            "Processor time",
            "Held back by",
            "The paper");
    recovery(table, all, "DRC over RS", Duel.pairRecovery(all), Paper::recoveryGain);
    for (String racks : new String[] {Duel.THREE_RACKS, Duel.NINE_RACKS}) {
      recovery(
          table, all, "Striped, " + racks, Duel.stripedRecovery(all, racks), rate -> Double.NaN);
    }
    return table;
  }

  private static void recovery(
      Table table, Rows all, String name, Duel everyRate, IntToDoubleFunction paper) {
    for (int rate : all.rates()) {
      Duel duel = everyRate.at(rate);
      if (duel.gain().measured()) {
        table.add(
            name,
            Numbers.rate(rate),
            both(duel, THROUGHPUT),
            duel.gain().text(Numbers::times),
            Numbers.times(duel.ratio(THROUGHPUT_WITH_WAIT).median),
            Numbers.percent(duel.layered.median(THROUGHPUT.over(LIMIT))),
            Numbers.times(duel.ratio(Quantity.CPU_SECONDS_PER_MIB).median),
            bottlenecks(duel),
            Numbers.times(paper.applyAsDouble(rate)));
      }
    }
  }

  static Table reads(Rows all) {
    Table table =
        new Table(
            "Degraded read", "Rate", "MiB/s", "Gain", "Time saved", "Held back by", "The paper");
    read(table, all, "Block, DRC over RS", Duel.pairRead(all), Paper::readTimeSaved);
    read(table, all, "Positioned, striped", Duel.positionedRead(all), rate -> Double.NaN);
    return table;
  }

  private static void read(
      Table table, Rows all, String name, Duel everyRate, IntToDoubleFunction paper) {
    for (int rate : all.rates()) {
      Duel duel = everyRate.at(rate);
      if (duel.gain().measured()) {
        table.add(
            name,
            Numbers.rate(rate),
            both(duel, THROUGHPUT),
            duel.gain().text(Numbers::times),
            Numbers.percent(duel.timeSaved().median),
            bottlenecks(duel),
            Numbers.percent(paper.applyAsDouble(rate)));
      }
    }
  }

  static Table codes(Rows all) {
    Table table =
        new Table("Rate", "Share of the limit", "With the wait", "Link", "Processors", "Neither");
    for (int rate : all.experiment("recovery").rates()) {
      Rows codes = all.experiment("recovery").rate(rate);
      table.add(
          Numbers.rate(rate),
          Targets.shareOverCodes(codes, THROUGHPUT).text(Numbers::percent),
          Targets.shareOverCodes(codes, THROUGHPUT_WITH_WAIT).text(Numbers::percent),
          count(codes, Bottleneck.LINK),
          count(codes, Bottleneck.PROCESSORS),
          count(codes, Bottleneck.NEITHER));
    }
    return table;
  }

  private static String count(Rows codes, Bottleneck bottleneck) {
    return Long.toString(
        codes.contenders().stream()
            .filter(code -> Bottleneck.of(codes.contender(code)) == bottleneck)
            .count());
  }

  private static String both(Duel duel, Quantity quantity) {
    return Numbers.plain(duel.layered.median(quantity))
        + " / "
        + Numbers.plain(duel.baseline.median(quantity));
  }

  private static String bottlenecks(Duel duel) {
    String layered = Bottleneck.of(duel.layered).word;
    String baseline = Bottleneck.of(duel.baseline).word;
    return layered.equals(baseline) ? layered : layered + " / " + baseline;
  }
}

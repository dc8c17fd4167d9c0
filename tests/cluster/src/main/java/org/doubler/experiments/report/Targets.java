package org.doubler.experiments.report;

import static org.doubler.experiments.report.Quantity.LIMIT;
import static org.doubler.experiments.report.Quantity.THROUGHPUT;
import static org.doubler.experiments.report.Quantity.THROUGHPUT_WITH_WAIT;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import org.doubler.experiments.plan.Trial;
import org.doubler.experiments.record.Run;

/** What the project sets out to show, and whether the rows show it. */
final class Targets {
  /** The rate at which the targets hold, unless they name another. */
  static final int RATE = 200;

  private static final Goal SHARE = Goal.percent(90);

  /** The two sides are different clusters, so this allows a tenth for noise. */
  private static final Goal NO_SLOWER = Goal.times(0.9);

  private static final Goal FLAT = Goal.atMostTimes(1.25);

  private final Table table =
      new Table("What", "Measured", "Target", "Result", "With the wait", "The paper");

  private Targets() {}

  static Table of(Rows all) {
    Targets targets = new Targets();
    targets.shares(all.rate(RATE));
    targets.gains(all);
    Trial.HEALTHY_WORK.forEach(variant -> targets.healthy(all, variant));
    targets.growth(all, Duel.DOUBLER);
    targets.growth(all, Duel.DRC);
    return targets.table;
  }

  private void shares(Rows rows) {
    share("striped on 3 racks", Duel.stripedRecovery(rows, Duel.THREE_RACKS).layered);
    share("striped on 9 racks", Duel.stripedRecovery(rows, Duel.NINE_RACKS).layered);
    share(Duel.DRC, Duel.pairRecovery(rows).layered);

    Rows codes = rows.experiment("recovery");
    Optional<String> least = leastShare(codes, THROUGHPUT);
    recovery(
        "Share of the limit, least code" + least.map(code -> ": " + code).orElse(""),
        speed ->
            leastShare(codes, speed)
                .map(code -> codes.contender(code).spread(speed.over(LIMIT)))
                .orElse(Spread.NONE),
        SHARE,
        "");
    recovery(
        "Share of the limit, median code"
            + (codes.isEmpty() ? "" : " of " + codes.contenders().size()),
        speed -> shareOverCodes(codes, speed),
        SHARE,
        "");
  }

  /** Spreads over the codes, of which each gives the median of its repeats. */
  static Spread shareOverCodes(Rows codes, Quantity speed) {
    return Spread.of(
        codes.contenders().stream()
            .mapToDouble(code -> codes.contender(code).median(speed.over(LIMIT))));
  }

  private static Optional<String> leastShare(Rows codes, Quantity speed) {
    Function<String, Spread> share = code -> codes.contender(code).spread(speed.over(LIMIT));
    return codes.contenders().stream()
        .filter(code -> share.apply(code).measured())
        .min(Comparator.comparingDouble(code -> share.apply(code).median));
  }

  private void share(String name, Rows repeats) {
    recovery("Share of the limit, " + name, speed -> repeats.spread(speed.over(LIMIT)), SHARE, "");
  }

  private void gains(Rows all) {
    Rows rows = all.rate(RATE);
    Duel threeRacks = Duel.stripedRecovery(rows, Duel.THREE_RACKS);
    recovery(
        "Recovery, DRC(9,5,3) over direct RS(9,5,3)",
        Duel.pairRecovery(rows)::ratio,
        Goal.times(2.9),
        Numbers.times(Paper.recoveryGain(RATE)));
    add(
        "Degraded read, time saved by the same pair",
        Duel.pairRead(rows).timeSaved(),
        Goal.percent(65),
        "",
        Numbers.percent(Paper.readTimeSaved(RATE)));
    recovery("Recovery over stock, both on 3 racks", threeRacks::ratio, Goal.times(2), "");
    recovery(
        "Recovery, grouped, over stock on 9 racks",
        Duel.stripedRecovery(rows, Duel.NINE_RACKS)::ratio,
        Goal.times(2.7),
        "");
    add(
        "Positioned degraded read over stock",
        Duel.positionedRead(rows).gain(),
        Goal.times(1.8),
        "",
        "");
    add(
        "Processor time for each byte, against stock",
        threeRacks.ratio(Quantity.CPU_SECONDS_PER_MIB),
        Goal.atMostTimes(0.5),
        "",
        "");
    recovery(
        "Recovery over stock, no limit on the link",
        Duel.stripedRecovery(all, Duel.THREE_RACKS).at(Run.UNLIMITED)::ratio,
        Goal.times(1.5),
        "");
  }

  private void healthy(Rows all, String variant) {
    Duel duel = Duel.withStock(all, "healthy", variant).at(Run.UNLIMITED);
    add("Healthy " + variant + " over stock", duel.gain(), NO_SLOWER, "", "");
  }

  private void growth(Rows all, String contender) {
    Rows rows = all.experiment("scale").contender(contender);
    String name = " at ten times the data, " + contender;
    add(
        "Time for each byte" + name,
        DetailTables.growth(rows, Quantity.MILLIS_PER_MIB),
        Goal.atMostTimes(1),
        "",
        "");
    add("Memory" + name, DetailTables.growth(rows, Quantity.MEMORY_MIB), FLAT, "", "");
  }

  /** {@code figure} is given the throughput to use: without the wait, and then with it. */
  private void recovery(String what, Function<Quantity, Spread> figure, Goal goal, String paper) {
    Spread waited = figure.apply(THROUGHPUT_WITH_WAIT);
    String withWait =
        waited.measured() ? waited.text(goal.format) + ", " + goal.verdict(waited) : "";
    add(what, figure.apply(THROUGHPUT), goal, withWait, paper);
  }

  private void add(String what, Spread value, Goal goal, String withWait, String paper) {
    table.add(what, value.text(goal.format), goal.text, goal.verdict(value), withWait, paper);
  }
}

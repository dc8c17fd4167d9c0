package org.doubler.experiments.report;

import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.doubler.experiments.record.Run;

/** Some rows of the record, to be narrowed down until only repeats are left. */
final class Rows {
  private final List<Run> runs;

  Rows(List<Run> runs) {
    this.runs = runs;
  }

  Rows experiment(String experiment) {
    return where(run -> run.experiment().equals(experiment));
  }

  Rows contender(String contender) {
    return where(run -> run.contender().equals(contender));
  }

  Rows variant(String variant) {
    return where(run -> run.variant().equals(variant));
  }

  Rows rate(int rate) {
    return where(run -> run.rate() == rate);
  }

  Rows where(Predicate<Run> test) {
    return new Rows(runs.stream().filter(test).collect(toList()));
  }

  boolean isEmpty() {
    return runs.isEmpty();
  }

  /** In order of appearance. */
  List<String> contenders() {
    return runs.stream().map(Run::contender).distinct().collect(toList());
  }

  /** In order of appearance. */
  List<String> variants() {
    return runs.stream().map(Run::variant).distinct().collect(toList());
  }

  /** Slowest first. */
  List<Integer> rates() {
    return runs.stream()
        .map(Run::rate)
        .distinct()
        .sorted(Comparator.comparing(rate -> rate == Run.UNLIMITED ? Integer.MAX_VALUE : rate))
        .collect(toList());
  }

  Spread spread(Quantity quantity) {
    return Spread.of(runs.stream().mapToDouble(quantity));
  }

  double median(Quantity quantity) {
    return spread(quantity).median;
  }

  /** How much each row moved: "64 MiB", or "63 to 64 MiB". */
  String size() {
    Spread mib = spread(Quantity.MIB);
    if (!mib.measured()) {
      return "an unknown size";
    }
    String least = Numbers.round(Math.rint(mib.least * 10) / 10);
    String greatest = Numbers.round(Math.rint(mib.greatest * 10) / 10);
    return (least.equals(greatest) ? least : least + " to " + greatest) + " MiB";
  }
}

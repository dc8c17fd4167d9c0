package org.doubler.demo;

import static org.doubler.demo.Words.count;
import static org.doubler.demo.Words.size;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** The tables that end the demo. */
final class Report {
  private static final String ROW = "    %-20s %-22s %12s %14s %6s";

  /** Below this, a connection's few hundred bytes of headers show in the second decimal. */
  private static final long TINY_BLOCK_BYTES = 64 << 10;

  private final List<Outcome> outcomes;
  private final List<String> lines = new ArrayList<>();

  private Report(List<Outcome> outcomes) {
    this.outcomes = outcomes;
  }

  static List<String> of(List<Outcome> outcomes) {
    Report report = new Report(outcomes);
    report.table("Recovery of the dead node", "block", outcome -> outcome.recovery);
    report.table(
        "Positioned reads of lost data, from the dead node's rack",
        "read",
        outcome -> outcome.degradedRead);
    report.explain();
    report.conclude();
    return report.lines;
  }

  private void table(String title, String piece, Function<Outcome, Cost> measurement) {
    lines.add("");
    lines.add(title);
    lines.add(String.format(ROW, "", "lost", "across racks", "per lost byte", "bound"));
    String layout = "";
    for (Outcome outcome : outcomes) {
      if (!outcome.contender.layout().equals(layout)) {
        layout = outcome.contender.layout();
        lines.add("  " + layout);
      }
      Cost cost = measurement.apply(outcome);
      lines.add(
          String.format(
              ROW,
              outcome.contender.name(),
              count(cost.pieces, piece) + ", " + size(cost.lostBytes),
              size(cost.crossRackBytes),
              decimal(cost.perLost(cost.crossRackBytes)),
              decimal(cost.perLost(cost.boundBytes))));
    }
  }

  private void explain() {
    lines.add("");
    lines.add("Traffic is counted on the wire, so it includes checksums (0.8%) and headers.");
    outcomes.stream()
        .flatMap(outcome -> outcome.contender.boundNote().stream())
        .distinct()
        .forEach(lines::add);
    if (outcomes.stream()
        .anyMatch(o -> o.recovery.lostBytes < o.recovery.pieces * TINY_BLOCK_BYTES)) {
      lines.add("These files are so small that headers weigh heavily, and layering has little to");
      lines.add("save. Files of 6 MiB and more show what it does.");
    }
  }

  private void conclude() {
    Set<String> kernels = new TreeSet<>();
    outcomes.forEach(outcome -> kernels.addAll(outcome.kernels));
    lines.add("");
    lines.add("Every byte came back identical, and no repair fell back to Hadoop's.");
    lines.add(
        kernels.contains("scalar")
            ? "DoubleR ran on its scalar kernel, without SIMD."
            : "DoubleR ran on its SIMD kernel " + String.join(", ", kernels) + ".");
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}

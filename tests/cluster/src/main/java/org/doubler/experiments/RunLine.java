package org.doubler.experiments;

import static org.doubler.experiments.plan.Shape.MIB;

import java.util.Locale;
import org.doubler.experiments.record.Measure;
import org.doubler.experiments.record.Run;

/** The line that is printed for each run. */
final class RunLine {
  private RunLine() {}

  static String of(Run run) {
    double bytes = run.get(Measure.BYTES).getAsDouble();
    double seconds = run.get(Measure.SECONDS).getAsDouble();
    StringBuilder line = new StringBuilder();
    add(line, "%-16s %-31s", run.experiment(), run.contender() + " " + run.variant());
    add(line, " %9s", run.rate() == Run.UNLIMITED ? "unlimited" : run.rate() + " Mb/s");
    add(line, " #%d %4.0f MiB %7.3f s", run.repeat(), bytes / MIB, seconds);
    run.get(Measure.WIRE_BYTES)
        .ifPresent(
            wire -> {
              add(line, " %6.1f MiB/s  %.2fx across", bytes / MIB / seconds, wire / bytes);
              if (run.rate() != Run.UNLIMITED) {
                add(line, "  link %3.0f%%", wire * 8 / seconds / run.rate() / 1e4);
              }
            });
    run.get(Measure.BUSY).ifPresent(busy -> add(line, "  busy %3.0f%%", busy * 100));
    run.get(Measure.MEMORY_MIB).ifPresent(mib -> add(line, "  memory %.1f MiB", mib));
    return line.toString();
  }

  private static void add(StringBuilder line, String format, Object... values) {
    line.append(String.format(Locale.ROOT, format, values));
  }
}

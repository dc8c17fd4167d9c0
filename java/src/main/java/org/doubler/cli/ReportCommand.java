package org.doubler.cli;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.doubler.engine.Rates;
import org.doubler.shell.Selection;

/** Tells what DoubleR would save on a cluster, which need not have it. */
final class ReportCommand extends ClusterCommand {
  static final Option ALL = Option.flag("all", "List every node, and not only the costliest.");

  @Override
  public Usage usage() {
    return new Usage(
            "report", "Show what losing a node or a rack costs today, and would with DoubleR.")
        .withDetails(
            "It reads where the striped files' blocks lie, and changes nothing. The default PATH is /.",
            "It needs the superuser, but the cluster need not have DoubleR.")
        .onClusterOrPaths()
        .withOptions(RateOptions.ofFailures())
        .withOptions(ALL, ProgressLine.QUIET, Option.JSON)
        .withExample("/warehouse --mttf-years 2");
  }

  @Override
  List<String> patterns(Arguments arguments) {
    return arguments.operands().isEmpty() ? Collections.singletonList("/") : arguments.operands();
  }

  @Override
  Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException {
    Rates rates = RateOptions.read(arguments);
    // Refuses a wrong rate before the long walk.
    rates.yearlyLossesPerNode();
    SavingsReport report = new SavingsReport(rates, arguments, terminal);
    return report.follow(listener -> report.appraise(paths.hdfs(listener)));
  }
}

package org.doubler.cli;

import java.io.IOException;
import java.time.Duration;
import org.doubler.regroup.Goal;
import org.doubler.regroup.Regrouping;
import org.doubler.shell.Selection;

/** Moves the blocks of striped files into grouped placement, or out of it. */
final class RegroupCommand extends ClusterCommand {
  static final Option FLAT =
      Option.flag("flat", "Spread the groups as Hadoop would, as before an uninstall.");
  static final Option DRY_RUN =
      Option.flag("dry-run", "Change nothing, and count what would move.");

  private static final int MAX_PARALLEL = 1000;
  private static final Option BANDWIDTH =
      Option.valued("bandwidth", "SIZE", "100M", "Move at most this much in a second, in all.");
  private static final Option PARALLEL =
      Option.valued("parallel", "N", "32", "Work on this many groups at once.");
  private static final Option TIMEOUT =
      Option.valued("timeout", "TIME", null, "Begin no move after this long, such as 90s or 2h.");

  @Override
  public Usage usage() {
    return new Usage("regroup", "Move the blocks of striped files onto the fewest safe racks.")
        .withDetails(
            "Each group survives a rack's loss throughout. Stop it at any time, and run it again to go on.",
            "It needs the superuser, and without --flat it needs grouping on in every NameNode.")
        .onCluster()
        .withOptions(FLAT, DRY_RUN, BANDWIDTH, PARALLEL, TIMEOUT)
        .withOptions(ActionCommand.ALL, ProgressLine.QUIET, Option.JSON)
        .withExample("/warehouse --bandwidth 200M --timeout 8h")
        .withExample("/ --flat --dry-run");
  }

  @Override
  Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException {
    long bytesPerSecond =
        arguments.get(BANDWIDTH, text -> Values.size(text.replaceFirst("(?i)/s\\s*$", "")));
    int parallel = arguments.get(PARALLEL, RegroupCommand::parallel);
    Duration timeout =
        arguments.has(TIMEOUT) ? arguments.get(TIMEOUT, Values::time) : Duration.ofDays(36_500);
    Goal goal = arguments.has(FLAT) ? Goal.FLAT : Goal.GROUPED;
    RegroupReport report = new RegroupReport(arguments, terminal);
    return report.follow(
        listener -> {
          Regrouping regrouping = new Regrouping(paths.hdfs(listener), goal, report);
          if (arguments.has(DRY_RUN)) {
            regrouping.rehearse();
          } else {
            regrouping.run(bytesPerSecond, parallel, timeout);
          }
        });
  }

  private static int parallel(String text) {
    int groups = Values.count(text);
    if (groups < 1 || groups > MAX_PARALLEL) {
      throw new IllegalArgumentException("must be from 1 to " + MAX_PARALLEL);
    }
    return groups;
  }
}

package org.doubler.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.doubler.shell.Lookout;
import org.doubler.shell.Selection;
import org.doubler.status.Snapshot;
import org.doubler.status.StatusTree;

/** {@code status}. */
final class StatusCommand extends LookingCommand {
  private static final Option WATCH =
      Option.flag("watch", "Follow a recovery to its end, a line at a time.");
  private static final Option EVERY =
      Option.valued("every", "TIME", "3s", "With --watch, the time between two looks.");
  private static final Option TIMEOUT =
      Option.valued("timeout", "TIME", "7d", "With --watch, stop after this long.");

  private final Usage usage =
      new Usage("status", "Show the nodes, stripes at risk, repairs and savings of a cluster.")
          .onWholeClusters()
          .withDetails(
              "Anyone may run it. Only the superuser is shown the paths of stripes at risk.",
              "It exits with 3 while any stripe is lost.")
          .withOptions(WATCH, EVERY, TIMEOUT, ProgressLine.QUIET, Option.JSON)
          .withExample("--watch");

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  Result look(Lookout lookout, Consumer<String> outage) throws IOException {
    return new StatusReport(lookout.look(outage));
  }

  @Override
  Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException {
    if (arguments.has(WATCH)) {
      return watch(paths.lookouts(), arguments, terminal);
    }
    for (Option option : new Option[] {EVERY, TIMEOUT}) {
      if (arguments.has(option)) {
        throw new IllegalArgumentException(option.name + " goes only with " + WATCH.name);
      }
    }
    return super.run(paths, arguments, terminal);
  }

  private static Exit watch(List<Lookout> lookouts, Arguments arguments, Terminal terminal)
      throws IOException {
    Duration every = arguments.get(EVERY, StatusCommand::interval);
    Duration timeout = arguments.get(TIMEOUT, Values::time);
    if (lookouts.size() > 1) {
      throw new IllegalArgumentException(WATCH.name + " follows one HDFS at a time");
    }
    RecoveryLines lines = new RecoveryLines();
    Lookout.Viewer viewer =
        seen -> {
          if (arguments.has(Option.JSON)) {
            terminal.print(withAll(new Json(), StatusTree.recoveryOf(seen)).onOneLine());
          } else {
            lines.next(seen).ifPresent(terminal::print);
          }
          terminal.requireWritten();
        };
    Snapshot last = lookouts.get(0).watch(every, timeout, viewer, outages(arguments, terminal));
    return ClusterReport.worstOf(
        last.striped.lost + last.raid.lost, 0, 0, last.recovery.isAtRest ? 0 : 1);
  }

  private static Duration interval(String text) {
    Duration every = Values.time(text);
    if (every.toMillis() < 100) {
      throw new IllegalArgumentException("must be at least 100ms");
    }
    return every;
  }
}

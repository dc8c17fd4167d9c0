package org.doubler.cli;

import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.doubler.control.FileReport.State;
import org.doubler.shell.Selection;
import org.doubler.shell.Switch;

/** Tells the state of files in HDFS, and what they take on disk. */
final class FsckCommand extends ClusterCommand {
  private static final Option ONLY =
      Option.valued("only", "STATES", null, "List only these, such as lost or degraded,lost.");
  private static final Option SUMMARY = Option.flag("summary", "List no files.");

  @Override
  public Usage usage() {
    return new Usage("fsck", "Give each file's state and why, and the disk that the files use.")
        .withDetails(
            "States: " + States.choices() + ".",
            "It changes nothing. It exits with 3 if a file is lost, and with 4 if one needs fix.")
        .onCluster()
        .withOptions(ONLY, SUMMARY, ProgressLine.QUIET, Option.JSON)
        .withExample("/cold")
        .withExample("/ --only lost");
  }

  @Override
  Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException {
    arguments.requireNotBoth(ONLY, SUMMARY);
    Set<State> listed = EnumSet.noneOf(State.class);
    if (!arguments.has(SUMMARY)) {
      listed.addAll(arguments.has(ONLY) ? arguments.get(ONLY, States::parse) : States.OF_FILES);
    }
    FsckReport report = new FsckReport(listed, arguments, terminal);
    return report.follow(
        listener -> {
          paths.inspect(listener);
          for (Switch each : paths.switches()) {
            if (each.isPaused(listener)) {
              report.notePaused(each.name());
            }
          }
        });
  }
}

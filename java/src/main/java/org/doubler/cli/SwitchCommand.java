package org.doubler.cli;

import java.io.IOException;
import java.time.Duration;
import org.doubler.shell.Selection;

/** {@code pause} and {@code resume}. */
final class SwitchCommand extends NamespaceCommand {
  private static final Option TIMEOUT =
      Option.valued("timeout", "TIME", "2m", "Stop waiting for the DataNodes after this long.");

  private final boolean pauses;
  private final Usage usage;

  private SwitchCommand(boolean pauses, Usage usage) {
    this.pauses = pauses;
    this.usage =
        usage
            .onWholeClusters()
            .withDetails("It needs the superuser, and waits until every DataNode has heard.")
            .withOptions(TIMEOUT, ProgressLine.QUIET, Option.JSON)
            .withExample("hdfs://ns1 hdfs://ns2");
  }

  static SwitchCommand pause() {
    return new SwitchCommand(
        true,
        new Usage("pause", "Hand striped repair back to Hadoop, and stop encoding, until resume.")
            .withDetails("RAID blocks are still rebuilt, since nothing else can do that."));
  }

  static SwitchCommand resume() {
    return new SwitchCommand(false, new Usage("resume", "Undo pause."));
  }

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException {
    Duration timeout = arguments.get(TIMEOUT, Values::time);
    TurningReport report = new TurningReport(pauses, arguments, terminal);
    return report.follow(listener -> paths.switches().forEach(each -> report.turn(each, timeout)));
  }
}

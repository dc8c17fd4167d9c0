package org.doubler.cli;

import java.io.IOException;
import java.time.Duration;
import org.doubler.control.FilesRequest.Action;
import org.doubler.shell.Selection;

/** The commands that give the RaidNode work and wait for it. They differ in little but words. */
final class ActionCommand extends ClusterCommand {
  static final Option DRY_RUN =
      Option.flag("dry-run", "Change nothing, and estimate the disk that the files would use.");
  static final Option ALL = Option.flag("all", "List every file, with what came of it.");
  private static final Option MEND =
      Option.flag("mend", "Report wrong striped blocks as corrupt, so that they are rebuilt.");
  private static final Option TIMEOUT =
      Option.valued("timeout", "TIME", "1d", "Stop waiting after this long, such as 90s or 2h.");

  private final Action action;
  private final Usage usage;

  private ActionCommand(Action action, Usage usage) {
    this.action = action;
    this.usage = usage.onCluster().withOptions(TIMEOUT, ALL, ProgressLine.QUIET, Option.JSON);
  }

  static ActionCommand raid() {
    return new ActionCommand(
        Action.RAID,
        new Usage("raid", "Encode files in HDFS now, whatever their age, and wait.")
            .withDetails("A policy in hdfs-site.xml must cover them. It undoes an earlier unraid.")
            .withOptions(DRY_RUN)
            .withExample("/cold/2024 --dry-run"));
  }

  static ActionCommand unraid() {
    return new ActionCommand(
        Action.UNRAID,
        new Usage("unraid", "Give files their replicas back, drop their parity, and wait.")
            .withDetails("Policies then leave each PATH and all below it alone, until a raid.")
            .withOptions(DRY_RUN)
            .withExample("/cold/2024 --dry-run"));
  }

  static ActionCommand verify() {
    return new ActionCommand(
        Action.VERIFY,
        new Usage("verify", "Read the files' stripes, compute their parity again, and compare.")
            .withDetails(
                "It exits with 4 if a block is wrong or missing. That block is then rebuilt.",
                "A check that broke off, as when its node stopped, also gives 4: run it again.")
            .withExample("/cold/2024"));
  }

  static ActionCommand scrub() {
    return new ActionCommand(
        Action.SCRUB,
        new Usage("scrub", "Prove parity consistent in both layouts, moving only fingerprints.")
            .withDetails(
                "It exits with 4 if a block is wrong or missing, and names it where the code allows.",
                "A wrong RAID block is then rebuilt. A wrong striped block is only with --mend.")
            .withOptions(MEND)
            .withExample("/warehouse"));
  }

  static ActionCommand fix() {
    return new ActionCommand(
        Action.FIX,
        new Usage("fix", "Rebuild the files' missing blocks and mend their placement now.")
            .withDetails("It does not wait for Hadoop to call a silent node dead.")
            .withExample("/cold --timeout 30m"));
  }

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException {
    Duration timeout = arguments.get(TIMEOUT, Values::time);
    ActionReport report = new ActionReport(action, arguments, terminal);
    if (action == Action.SCRUB) {
      return report.follow(listener -> paths.scrub(arguments.has(MEND), timeout, listener));
    }
    return arguments.has(DRY_RUN)
        ? report.follow(listener -> paths.rehearse(action, timeout, listener))
        : report.follow(listener -> paths.act(action, timeout, listener));
  }
}

package org.doubler.cli;

import java.io.IOException;
import org.doubler.shell.Clock;
import org.doubler.shell.Listener;
import org.doubler.shell.Standing;

/** What the outputs of all cluster commands share: a list of files, progress, and the exit code. */
abstract class ClusterReport implements Listener {
  static final String NO_FILES = "There are no files.";

  /** Tells a listener of the files. */
  interface Work {
    void run(Listener listener) throws IOException;
  }

  final Terminal terminal;
  final FileList list;
  private final WaitLine progress;

  ClusterReport(String task, Arguments arguments, Terminal terminal) {
    this.terminal = terminal;
    list = new FileList(arguments, terminal);
    progress = new WaitLine(task, arguments, terminal, Clock.SYSTEM::nowMillis);
  }

  /** What was found before the work broke off is still told, and a lost file still counts. */
  final Exit follow(Work work) throws IOException {
    try {
      work.run(this);
    } catch (IOException e) {
      tellHeldLines();
      if (exit() != Exit.DATA_LOST) {
        throw e;
      }
      terminal.requireWritten();
      terminal.error(Failures.describe(e));
      return Exit.DATA_LOST;
    }
    tellHeldLines();
    sumUp();
    return exit();
  }

  /** For a report that gathers files before it prints them. */
  void tellHeldLines() throws IOException {}

  /** Ends the list. */
  abstract void sumUp();

  /** For the files so far. */
  abstract Exit exit();

  static Exit worstOf(long lost, long failed, long damaged, long unfinished) {
    if (lost > 0) {
      return Exit.DATA_LOST;
    }
    if (failed > 0) {
      return Exit.FAILED;
    }
    if (damaged > 0) {
      return Exit.DAMAGED;
    }
    return unfinished > 0 ? Exit.TIMED_OUT : Exit.SUCCESS;
  }

  @Override
  public final void advanced(Standing standing) {
    progress.advanced(standing);
  }

  /** For a command whose progress is no {@link Standing}. */
  final void showProgress(String text) {
    progress.advanced(text);
  }

  @Override
  public final void awaitingNameNode(String reason) {
    progress.awaitingNameNode(reason);
  }
}

package org.doubler.cli;

import java.util.function.LongSupplier;
import org.doubler.shell.Standing;

/** A cluster command's progress. It redraws on a screen, and comes ever more seldom in a log. */
final class WaitLine {
  /** A line that wrapped could not be erased. */
  private static final int SCREEN_COLUMNS = 79;

  private static final long SCREEN_STEP_MILLIS = 100;
  private static final long FIRST_LOG_STEP_MILLIS = 5_000;
  private static final long LAST_LOG_STEP_MILLIS = 600_000;

  private final String task;
  private final Terminal terminal;
  private final boolean isQuiet;
  private final LongSupplier clock;
  private long stepMillis;
  private long shownAtMillis;
  private boolean hasWaited;
  private boolean isInOutage;

  WaitLine(String task, Arguments arguments, Terminal terminal, LongSupplier clock) {
    this.task = task;
    this.terminal = terminal;
    this.clock = clock;
    isQuiet = arguments.has(ProgressLine.QUIET);
    stepMillis = terminal.canRedraw() ? SCREEN_STEP_MILLIS : FIRST_LOG_STEP_MILLIS;
    shownAtMillis = clock.getAsLong();
  }

  void advanced(Standing standing) {
    boolean isNews = standing.isWaiting() && !hasWaited;
    hasWaited |= standing.isWaiting();
    isInOutage = false;
    show(standing.isWaiting() ? work(standing) : listing(standing), isNews);
  }

  synchronized void advanced(String text) {
    isInOutage = false;
    show(text, false);
  }

  /** A command's other threads may call this too. */
  synchronized void awaitingNameNode(String reason) {
    show("Waiting for the NameNode: " + reason, !isInOutage);
    isInOutage = true;
  }

  private static String listing(Standing standing) {
    return "Listing: " + Figures.counted(standing.listedFiles(), "file");
  }

  private String work(Standing standing) {
    return (task + ": " + standing.endedFiles() + " of ")
        + (Figures.counted(standing.startedFiles(), "file") + ", ")
        + (Figures.bytes(standing.endedBytes()) + " of " + Figures.bytes(standing.startedBytes()))
        + (standing.reason().isEmpty() ? "" : " (" + standing.reason() + ")");
  }

  private void show(String text, boolean isNews) {
    long nowMillis = clock.getAsLong();
    if (isQuiet || (nowMillis - shownAtMillis < stepMillis && !isNews)) {
      return;
    }
    shownAtMillis = nowMillis;
    String line = Terminal.printable(text);
    if (terminal.canRedraw()) {
      terminal.status(line.substring(0, Math.min(line.length(), SCREEN_COLUMNS)));
    } else {
      terminal.status(line);
      stepMillis = isNews ? stepMillis : Math.min(2 * stepMillis, LAST_LOG_STEP_MILLIS);
    }
  }
}

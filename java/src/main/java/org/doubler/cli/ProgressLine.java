package org.doubler.cli;

import org.doubler.folders.Progress;

/** Progress that redraws on a screen, and adds at most ten lines for a task to a log. */
final class ProgressLine implements Progress {
  static final Option QUIET = Option.flag("quiet", "Show no progress.");

  private static final long SCREEN_STEP_BYTES = 4 << 20;
  private static final long LOG_STEP_BYTES = 32 << 20;

  private final Terminal terminal;
  private final boolean isQuiet;
  private String task;
  private long totalBytes;
  private long doneBytes;
  private long shownBytes;

  ProgressLine(Arguments arguments, Terminal terminal) {
    this.terminal = terminal;
    isQuiet = arguments.has(QUIET);
  }

  @Override
  public void begin(String task, long totalBytes) {
    this.task = task;
    this.totalBytes = totalBytes;
    doneBytes = 0;
    shownBytes = 0;
  }

  @Override
  public void advance(long bytes) {
    doneBytes += bytes;
    boolean endsWhatWasShown = bytes > 0 && shownBytes > 0 && doneBytes == totalBytes;
    if (isQuiet || (doneBytes - shownBytes < stepBytes() && !endsWhatWasShown)) {
      return;
    }
    shownBytes = doneBytes;
    String share =
        doneBytes > totalBytes
            ? ""
            : " of " + Figures.bytes(totalBytes) + " (" + 100 * doneBytes / totalBytes + "%)";
    terminal.status(task + ": " + Figures.bytes(doneBytes) + share);
  }

  /** Without a total, a log gets a line each time that the count doubles. */
  private long stepBytes() {
    return terminal.canRedraw()
        ? Math.max(SCREEN_STEP_BYTES, totalBytes / 1000)
        : Math.max(LOG_STEP_BYTES, doneBytes > totalBytes ? shownBytes : totalBytes / 10 + 1);
  }
}

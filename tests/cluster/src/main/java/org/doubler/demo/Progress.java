package org.doubler.demo;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.PrintStream;

/** One line for each step. On a terminal, the line counts up while the step runs. */
final class Progress {
  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintStream out;
  private final boolean terminal;
  private final long startNanos = System.nanoTime();
  private String step;

  Progress(PrintStream out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  void say(String text) {
    if (step != null) {
      out.println();
      step = null;
    }
    out.println(text);
  }

  void begin(String doing) {
    long seconds = NANOSECONDS.toSeconds(System.nanoTime() - startNanos);
    step = String.format("  %d:%02d  %s ... ", seconds / 60, seconds % 60, doing);
    out.print(step);
    out.flush();
  }

  void advance(long done, long total) {
    if (terminal && total > 0) {
      out.print(CLEAR_LINE + step + 100 * done / total + "%");
      out.flush();
    }
  }

  void end(String outcome) {
    out.println(terminal ? CLEAR_LINE + step + outcome : outcome);
    step = null;
  }
}

package org.doubler.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.doubler.control.SwitchReport;
import org.doubler.shell.Finding;
import org.doubler.shell.Switch;

/** The output of {@code pause} and {@code resume}. */
final class TurningReport extends ClusterReport {
  private final boolean pauses;
  private final List<Json> namespaces = new ArrayList<>();
  private int failed;
  private int unfinished;

  TurningReport(boolean pauses, Arguments arguments, Terminal terminal) {
    super(pauses ? "Pausing" : "Resuming", arguments, terminal);
    this.pauses = pauses;
  }

  /** One namespace that is down must not keep the others from being paused. */
  void turn(Switch target, Duration timeout) {
    try {
      tell(target.name(), target.turn(pauses, timeout, this));
    } catch (IOException e) {
      failed++;
      terminal.error(target.name() + ": " + Failures.describe(e));
    }
  }

  private void tell(String name, SwitchReport report) {
    unfinished += report.awaited();
    if (list.isJson()) {
      namespaces.add(
          new Json()
              .with("uri", name)
              .with("paused", report.isPaused())
              .with("nodes_heard", report.heard())
              .with("nodes_awaited", report.awaited())
              .with("nodes_too_old", report.tooOld())
              .with("nodes_without_agent", report.withoutAgent())
              .onOneLine());
      return;
    }
    terminal.print(pauses ? paused(name) : "DoubleR is running on " + name + ".");
    count("Confirmed by", report.heard());
    count("Yet to hear:", report.awaited());
    count("Too old to pause, and so still repairing in layers:", pauses ? report.tooOld() : 0);
    count("No agent calls from", report.withoutAgent());
  }

  static String paused(String name) {
    return "DoubleR is paused on "
        + name
        + ": Hadoop repairs striped files, and nothing is encoded.";
  }

  private void count(String words, int nodes) {
    if (nodes > 0) {
      terminal.print(words + " " + Figures.counted(nodes, "DataNode") + ".");
    }
  }

  /** The switch concerns no file. */
  @Override
  public void found(Finding file) {}

  @Override
  void sumUp() {
    if (list.isJson()) {
      terminal.print(new Json().with("namespaces", namespaces));
    }
  }

  @Override
  Exit exit() {
    return worstOf(0, failed, 0, unfinished);
  }
}

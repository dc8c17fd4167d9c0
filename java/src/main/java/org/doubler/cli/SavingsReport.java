package org.doubler.cli;

import java.io.IOException;
import org.doubler.engine.Rates;
import org.doubler.report.Appraisal;
import org.doubler.shell.Finding;
import org.doubler.shell.Hdfs;

/** The run of {@code report}, and its choice of output. */
final class SavingsReport extends ClusterReport {
  private final Rates rates;
  private final boolean listsAll;
  private Appraisal appraisal;
  private long failures;

  SavingsReport(Rates rates, Arguments arguments, Terminal terminal) {
    super("Listing", arguments, terminal);
    this.rates = rates;
    listsAll = arguments.has(ReportCommand.ALL);
  }

  void appraise(Hdfs hdfs) throws IOException {
    appraisal =
        Appraisal.of(
            hdfs, files -> showProgress("Listing: " + Figures.counted((long) files, "file")));
  }

  /** Only paths that cannot be read come here. */
  @Override
  public void found(Finding path) {
    failures++;
    terminal.error(path.path() + ": " + path.reason());
  }

  @Override
  void sumUp() {
    if (failures == 0 || !appraisal.policies().isEmpty()) {
      terminal.print(
          list.isJson()
              ? SavingsJson.of(appraisal, rates)
              : new SavingsText(appraisal, rates, listsAll));
    }
  }

  @Override
  Exit exit() {
    return worstOf(0, failures, 0, 0);
  }
}

package org.doubler.upstream;

import java.io.PrintStream;
import java.util.Locale;
import org.apache.hadoop.util.Time;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestExecutionResult.Status;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/** Prints a line for each test as it ends, with the repairs that it caused. */
final class Scorer implements TestExecutionListener {
  private final PrintStream console;
  private final Witness witness;
  private long beganMillis;
  private long repairsBefore;
  private long fallbacksBefore;
  int passed;
  int failed;

  Scorer(PrintStream console, Witness witness) {
    this.console = console;
    this.witness = witness;
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    System.out.println("===== " + test.getDisplayName());
    beganMillis = Time.monotonicNow();
    repairsBefore = witness.count(Proof.REPAIRS);
    fallbacksBefore = witness.fallbacks();
  }

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    console.println("  skipped   " + test.getDisplayName() + ", by Hadoop: " + reason);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    String thrown = result.getThrowable().map(Throwable::toString).orElse("");
    if (result.getStatus() == Status.FAILED) {
      failed++;
      console.println("  FAILED    " + test.getDisplayName() + ": " + thrown);
      result.getThrowable().ifPresent(failure -> failure.printStackTrace(System.out));
    } else if (result.getStatus() == Status.ABORTED) {
      executionSkipped(test, thrown);
    } else if (test.isTest()) {
      passed++;
      console.printf(
          Locale.ROOT,
          "  passed    %s (%d s, %d layered, %d handed back)%n",
          test.getDisplayName(),
          (Time.monotonicNow() - beganMillis) / 1000,
          witness.count(Proof.REPAIRS) - repairsBefore,
          witness.fallbacks() - fallbacksBefore);
    }
  }
}

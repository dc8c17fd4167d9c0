package org.doubler.shell;

import java.util.Optional;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.Prospect;
import org.doubler.control.Usage;

/** The last word on one path. */
public final class Finding {
  /** What came of the action, or in a dry run what would. */
  public enum Result {
    DONE,
    /** It was as asked already. */
    UNCHANGED,
    SKIPPED,
    FAILED,
    /** The command stopped waiting. */
    UNFINISHED
  }

  private final String path;
  private final FileReport report;
  private final Result result;
  private final String reason;
  private final long storedBeforeBytes;
  private final long storedBytes;

  private Finding(
      String path, FileReport report, Result result, String reason, long before, long after) {
    this.path = path;
    this.report = report;
    this.result = result;
    this.reason = reason;
    storedBeforeBytes = before;
    storedBytes = after;
  }

  static Finding of(String path, FileReport report, Result result, long storedBeforeBytes) {
    return new Finding(
        path, report, result, report.reason(), storedBeforeBytes, report.usage().storedBytes());
  }

  /** For a path that the RaidNode was not asked about, or does not know. */
  static Finding unknown(String path, Result result, String reason) {
    FileReport none =
        new FileReport(State.UNKNOWN, Progress.FAILED, reason, "", Usage.NONE, Optional.empty());
    return of(path, none, result, 0);
  }

  Finding foretelling(Result newResult, String newReason, long newStoredBytes) {
    return new Finding(path, report, newResult, newReason, storedBytes, newStoredBytes);
  }

  /** With the file system's URI in front, unless that is the default one. */
  public String path() {
    return path;
  }

  public State state() {
    return report.state();
  }

  public boolean isFile() {
    return state() != State.UNKNOWN && state() != State.FOLDER;
  }

  public Result result() {
    return result;
  }

  public String reason() {
    return reason;
  }

  /** The codes of the file's stripes, or of its policy, or "". */
  public String code() {
    return report.code();
  }

  public long length() {
    return report.usage().length();
  }

  public long encodedBytes() {
    return report.usage().encodedBytes();
  }

  /** On disk when the command first asked. */
  public long storedBeforeBytes() {
    return storedBeforeBytes;
  }

  public long storedBytes() {
    return storedBytes;
  }

  /** What the file would take without the RAID layout. */
  public long replicatedBytes() {
    return state() == State.STRIPED ? storedBytes : length() * report.usage().replication();
  }

  long stripeBytes() {
    return report.usage().stripeBytes();
  }

  Optional<Prospect> prospect() {
    return report.prospect();
  }
}

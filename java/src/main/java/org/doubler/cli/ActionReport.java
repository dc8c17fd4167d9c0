package org.doubler.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.doubler.control.FileReport.State;
import org.doubler.control.FilesRequest.Action;
import org.doubler.shell.Finding;
import org.doubler.shell.Finding.Result;

/** The output of {@code raid}, {@code unraid}, {@code verify}, {@code scrub} and {@code fix}. */
final class ActionReport extends ClusterReport {
  private final Action action;
  private final ActionWords words;
  private final boolean isDryRun;
  private final boolean listsAll;
  private final Digest skipped;
  private final Digest unfinished;
  private final Digest failed;
  private final Map<Result, Tally> byResult = new EnumMap<>(Result.class);
  private long lostFiles;
  private long damagedFiles;
  private long otherFailures;
  private long misplacedFiles;
  private long unfinishedPaths;

  ActionReport(Action action, Arguments arguments, Terminal terminal) {
    super(ActionWords.of(action).doing, arguments, terminal);
    this.action = action;
    words = ActionWords.of(action);
    isDryRun = arguments.has(ActionCommand.DRY_RUN);
    listsAll = arguments.has(ActionCommand.ALL);
    skipped = new Digest((paths, reason) -> list.add("skipped", paths, reason));
    unfinished = new Digest((paths, reason) -> list.add("unfinished", paths, reason));
    failed = new Digest((paths, reason) -> terminal.error(paths + ": " + reason));
    for (Result result : Result.values()) {
      byResult.put(result, new Tally());
    }
  }

  @Override
  public void found(Finding file) throws IOException {
    Result result = file.result();
    if (file.isFile() || (file.state() == State.UNKNOWN && result != Result.FAILED)) {
      byResult.get(result).add(file);
    }
    if (result == Result.FAILED) {
      tellFailure(file);
    } else if (result == Result.UNFINISHED) {
      unfinishedPaths++;
    }
    if (action == Action.FIX && file.state() == State.BADLY_PLACED && result != Result.FAILED) {
      misplacedFiles++;
    }
    if (list.isJson()) {
      list.add(
          FileList.json(file)
              .with("stored_before_bytes", file.storedBeforeBytes())
              .with("result", States.key(result)));
    } else if (listsAll) {
      list.add(States.key(result), file.path(), file.reason());
    } else if (result == Result.SKIPPED || result == Result.UNFINISHED) {
      (result == Result.SKIPPED ? skipped : unfinished).add(file.path(), file.reason());
    }
  }

  /** Each file that is lost or damaged is named, at once. */
  private void tellFailure(Finding file) throws IOException {
    if (file.state() == State.LOST) {
      lostFiles++;
      terminal.error(file.path() + " is lost: " + file.reason());
    } else if ((action == Action.VERIFY || action == Action.SCRUB)
        && file.state() == State.DEGRADED) {
      damagedFiles++;
      terminal.error(file.path() + ": " + file.reason());
    } else {
      otherFailures++;
      failed.add(file.path(), file.reason());
    }
  }

  @Override
  void tellHeldLines() throws IOException {
    skipped.flush();
    unfinished.flush();
    failed.flush();
  }

  @Override
  void sumUp() {
    long files = byResult.values().stream().mapToLong(tally -> tally.files).sum();
    if (list.isJson()) {
      list.endWith(json());
    } else if (files > count(Result.FAILED)) {
      list.endWith(String.join("\n", summary()));
    } else if (files + otherFailures == 0) {
      list.endWith(NO_FILES);
    }
  }

  @Override
  Exit exit() {
    return worstOf(lostFiles, otherFailures, damagedFiles, unfinishedPaths);
  }

  private Json json() {
    Json results = new Json();
    byResult.forEach(
        (result, tally) ->
            results.with(
                States.key(result),
                tally.json().with("stored_before_bytes", tally.storedBeforeBytes)));
    Tally done = byResult.get(Result.DONE);
    Json json = new Json().with("results", results);
    return changesDiskUse()
        ? json.with("dry_run", isDryRun)
            .with("saved_bytes", done.storedBeforeBytes - done.storedBytes)
        : json;
  }

  private List<String> summary() {
    List<String> lines = new ArrayList<>();
    addLine(lines, isDryRun ? words.wouldDo : words.done, Result.DONE);
    if (changesDiskUse() && count(Result.DONE) > 0) {
      lines.add(diskUse(byResult.get(Result.DONE)));
    }
    addLine(lines, words.unchanged, Result.UNCHANGED);
    addLine(lines, isDryRun ? "Would skip" : "Skipped", Result.SKIPPED);
    addLine(lines, isDryRun ? "Would fail" : "Failed", Result.FAILED);
    addLine(lines, "Unfinished at the timeout", Result.UNFINISHED);
    if (misplacedFiles > 0) {
      lines.add(
          "Still badly placed: "
              + Figures.counted(misplacedFiles, "file")
              + ". Blocks move when a better node is free.");
    }
    if (unfinishedPaths > 0) {
      lines.add("Work that has begun goes on. Run the command again to see it through.");
    }
    return lines;
  }

  private void addLine(List<String> lines, String label, Result result) {
    if (count(result) > 0) {
      lines.add(label + ": " + byResult.get(result).size() + ".");
    }
  }

  private String diskUse(Tally done) {
    long saved = done.storedBeforeBytes - done.storedBytes;
    return ("On disk: " + done.onDisk(done.storedBytes))
        + (" in place of " + done.onDisk(done.storedBeforeBytes))
        + (isDryRun ? ", which would " : ", which ")
        + ((saved < 0 ? "cost" : "save") + (isDryRun ? " " : "s "))
        + (Figures.bytes(Math.abs(saved)) + ".");
  }

  private boolean changesDiskUse() {
    return action == Action.RAID || action == Action.UNRAID;
  }

  private long count(Result result) {
    return byResult.get(result).files;
  }
}

package org.doubler.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.doubler.regroup.Observer;
import org.doubler.regroup.Outcome;
import org.doubler.shell.Finding;
import org.doubler.shell.Finding.Result;

/** The output of {@code regroup}. */
final class RegroupReport extends ClusterReport implements Observer {
  private final boolean isFlat;
  private final boolean isDryRun;
  private final boolean listsAll;
  private final Digest skipped = new Digest((paths, reason) -> list.add("skipped", paths, reason));
  private final Digest failed =
      new Digest((paths, reason) -> terminal.error(paths + ": " + reason));
  private final Outcome all = new Outcome();
  private long files;
  private long unreadPaths;

  RegroupReport(Arguments arguments, Terminal terminal) {
    super("Moving", arguments, terminal);
    isFlat = arguments.has(RegroupCommand.FLAT);
    isDryRun = arguments.has(RegroupCommand.DRY_RUN);
    listsAll = arguments.has(ActionCommand.ALL);
  }

  /** Only paths that cannot be read come here. */
  @Override
  public void found(Finding path) throws IOException {
    unreadPaths++;
    failed.add(path.path(), path.reason());
  }

  @Override
  public void ended(String path, Outcome file) throws IOException {
    files++;
    all.add(file);
    if (file.result() == Result.FAILED) {
      failed.add(path, file.reason());
    }
    if (list.isJson()) {
      Json json = new Json().with("path", path).with("result", States.key(file.result()));
      list.add(withCounts(json.with("reason", file.reason()), file));
    } else if (listsAll) {
      list.add(States.key(file.result()), path, file.reason());
    } else if (file.result() == Result.SKIPPED) {
      skipped.add(path, file.reason());
    }
  }

  @Override
  public void caution(String text) {
    terminal.error(text);
  }

  @Override
  public void listed(long count) {
    showProgress("Listing: " + Figures.counted(count, "file"));
  }

  @Override
  public void moved(long bytes, long totalBytes) {
    long total = Math.max(bytes, totalBytes);
    String share = total == 0 ? "" : " (" + (int) (100.0 * bytes / total) + "%)";
    showProgress("Moving: " + Figures.bytes(bytes) + " of " + Figures.bytes(total) + share);
  }

  @Override
  void tellHeldLines() throws IOException {
    skipped.flush();
    failed.flush();
  }

  @Override
  void sumUp() {
    if (list.isJson()) {
      list.endWith(withCounts(new Json().with("flat", isFlat).with("dry_run", isDryRun), all));
    } else if (files > 0) {
      list.endWith(String.join("\n", summary()));
    } else if (unreadPaths == 0) {
      list.endWith("There are no striped files.");
    }
  }

  private static Json withCounts(Json json, Outcome outcome) {
    Json groups = new Json().onOneLine();
    for (Result result : Result.values()) {
      groups.with(States.key(result), outcome.groups(result));
    }
    return json.with("groups", groups)
        .with("moved_blocks", outcome.movedBlocks())
        .with("moved_bytes", outcome.movedBytes());
  }

  private List<String> summary() {
    List<String> lines = new ArrayList<>();
    String done = isFlat ? "Spread" : "Grouped";
    addLine(lines, isDryRun ? "Would " + (isFlat ? "spread" : "group") : done, Result.DONE);
    addLine(lines, "In place already", Result.UNCHANGED);
    addLine(lines, isDryRun ? "Would skip" : "Skipped", Result.SKIPPED);
    addLine(lines, "Failed", Result.FAILED);
    addLine(lines, "Unfinished", Result.UNFINISHED);
    lines.add(
        (isDryRun ? "Would move " : "Moved ")
            + (Figures.counted(all.movedBlocks(), "block")
                + ", "
                + Figures.bytes(all.movedBytes())
                + "."));
    if (all.groups(Result.UNFINISHED) + all.groups(Result.FAILED) > 0) {
      lines.add("Run the command again to go on.");
    }
    return lines;
  }

  private void addLine(List<String> lines, String label, Result result) {
    if (all.groups(result) > 0) {
      lines.add(label + ": " + Figures.counted(all.groups(result), "group") + ".");
    }
  }

  @Override
  Exit exit() {
    return worstOf(0, unreadPaths + all.groups(Result.FAILED), 0, all.groups(Result.UNFINISHED));
  }
}

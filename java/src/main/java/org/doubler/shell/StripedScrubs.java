package org.doubler.shell;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.doubler.client.GroupScrubber;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.FilesRequest;

/**
 * The striped files of one run of {@code scrub}. The RaidNode scrubs only its own stripes, since a
 * user has tokens for all of a block group and can do that here.
 */
final class StripedScrubs implements Closeable {
  /** Each has every holder of one group read a block. */
  private static final int FILES_AT_A_TIME = 4;

  private final Namespace namespace;
  private final boolean mend;
  private final ExecutorService threads = Executors.newFixedThreadPool(FILES_AT_A_TIME);
  private final Map<String, Future<FileReport>> unfinished = new HashMap<>();

  StripedScrubs(Namespace namespace, boolean mend) {
    this.namespace = namespace;
    this.mend = mend;
  }

  /**
   * The RaidNode's reports, with our own in place of those on striped files that it passed over.
   */
  List<FileReport> ask(FilesRequest request) throws IOException {
    List<FileReport> reports = new ArrayList<>(namespace.ask(request));
    for (int i = 0; i < Math.min(reports.size(), request.paths().size()); i++) {
      String path = request.paths().get(i);
      FileReport report = reports.get(i);
      if (report.state() == State.STRIPED && report.progress() == Progress.SKIPPED) {
        reports.set(i, progressOf(path, report));
      } else {
        Optional.ofNullable(unfinished.remove(path)).ifPresent(gone -> gone.cancel(true));
      }
    }
    return reports;
  }

  private FileReport progressOf(String path, FileReport striped) throws InterruptedIOException {
    Future<FileReport> scrub =
        unfinished.computeIfAbsent(
            path,
            first -> threads.submit(() -> reportOf(namespace.scrubGroups(path, mend), striped)));
    if (!scrub.isDone()) {
      return striped.with(Progress.WORKING, "");
    }
    try {
      return unfinished.remove(path).get();
    } catch (ExecutionException e) {
      return striped.with(Progress.FAILED, Reasons.of(e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static FileReport reportOf(GroupScrubber.Result found, FileReport striped) {
    switch (found.kind()) {
      case SOUND:
        return striped.with(Progress.DONE, "");
      case SKIPPED:
        return striped.with(Progress.SKIPPED, found.reason());
      default:
        State state = found.kind() == GroupScrubber.Result.Kind.LOST ? State.LOST : State.DEGRADED;
        return new FileReport(
            state,
            Progress.FAILED,
            found.reason(),
            striped.code(),
            striped.usage(),
            Optional.empty());
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}

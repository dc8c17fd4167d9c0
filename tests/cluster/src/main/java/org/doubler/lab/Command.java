package org.doubler.lab;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.control.Line;
import org.doubler.control.Refusal;

/** One request to the RaidNode about any number of paths, repeated until it has done them all. */
final class Command {
  private final long run = ThreadLocalRandom.current().nextLong();
  private final List<FileReport> reports = new ArrayList<>();
  private final FilesRequest.Action action;
  private final List<String> paths;

  Command(FilesRequest.Action action, List<String> paths) {
    this.action = action;
    this.paths = paths;
  }

  List<FileReport> runOn(Line line) throws IOException {
    Await.untilClear(action + " to end", () -> askOnce(line));
    return reports;
  }

  private Optional<String> askOnce(Line line) throws IOException {
    reports.clear();
    try {
      for (int from = 0; from < paths.size(); from += FilesRequest.MAX_PATHS) {
        int to = Math.min(paths.size(), from + FilesRequest.MAX_PATHS);
        reports.addAll(line.ask(new FilesRequest(action, run, paths.subList(from, to))));
      }
    } catch (Refusal refusal) {
      if (refusal.code() != Channel.LATER && refusal.code() != Channel.NOT_ACTIVE) {
        throw refusal;
      }
      return Optional.of(refusal.getMessage());
    }
    for (int i = 0; i < reports.size(); i++) {
      FileReport report = reports.get(i);
      if (report.progress() == FileReport.Progress.WORKING) {
        return Optional.of(paths.get(i) + " is " + report.state() + ": " + report.reason());
      }
    }
    return Optional.empty();
  }
}

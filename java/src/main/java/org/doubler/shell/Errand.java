package org.doubler.shell;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.util.functional.FunctionRaisingIOE;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.FilesRequest;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Usage;
import org.doubler.shell.Finding.Result;

/** One action on some paths of one namespace: asks for each, and asks again until it has ended. */
final class Errand {
  /**
   * Small files find stripe-mates among those that were asked for together, so listing runs far
   * ahead of the work. It pauses at this many unfinished paths, which bounds the memory, and is
   * fewer than the RaidNode remembers failures for.
   */
  static final int MAX_UNFINISHED = 8_000;

  /** At three bytes each, still well within a message. Only absurd names come near it. */
  private static final int MAX_BATCH_CHARS = 1 << 20;

  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long USUAL_PAUSE_MILLIS = 1_000;

  /** Waiting keeps one of the NameNode's handlers busy for at most a fifth of the time. */
  private static final int PAUSE_PER_ASKING = 4;

  private final Namespace namespace;
  private final FunctionRaisingIOE<FilesRequest, List<FileReport>> desk;
  private final Action action;
  private final boolean isDryRun;
  private final Clock clock;
  private final Patience patience;
  private final Listener listener;
  private final Standing standing = new Standing();
  private final long run = ThreadLocalRandom.current().nextLong();
  private final Deque<Item> unasked = new ArrayDeque<>();
  private final Deque<Item> unfinished = new ArrayDeque<>();
  private long pauseMillis = FIRST_PAUSE_MILLIS;
  private long askingMillis;

  Errand(
      Namespace namespace,
      Action action,
      boolean isDryRun,
      Clock clock,
      long deadlineMillis,
      Listener listener) {
    this(namespace, namespace::ask, action, isDryRun, clock, deadlineMillis, listener);
  }

  /** With {@code desk} to answer in place of the namespace's RaidNode. */
  Errand(
      Namespace namespace,
      FunctionRaisingIOE<FilesRequest, List<FileReport>> desk,
      Action action,
      boolean isDryRun,
      Clock clock,
      long deadlineMillis,
      Listener listener) {
    this.desk = desk;
    this.namespace = namespace;
    this.action = action;
    this.isDryRun = isDryRun;
    this.clock = clock;
    this.listener = listener;
    patience = new Patience(namespace.name(), clock, deadlineMillis, listener);
  }

  void run(List<String> patterns) throws IOException {
    // A wrong address or a missing plugin is then told first, and also for an empty folder.
    reportsOn(Collections.emptyList());
    new Walk(namespace, namespace::list, patience, listener::found)
        .run(patterns, (path, status) -> add(path, status.isDirectory()));
    askAboutNewPaths();
    while (!unfinished.isEmpty()) {
      awaitOneRound();
    }
  }

  private void add(String path, boolean isFolder) throws IOException {
    // Only these two leave a mark, which a folder passes on to files that come later.
    if (!isFolder || action == Action.RAID || action == Action.UNRAID) {
      unasked.add(new Item(path, isFolder));
    }
    if (unasked.size() == FilesRequest.MAX_PATHS) {
      askAboutNewPaths();
      while (unfinished.size() >= MAX_UNFINISHED) {
        awaitOneRound();
      }
    }
  }

  private void askAboutNewPaths() throws IOException {
    unasked.stream().filter(item -> !item.isFolder).forEach(item -> standing.countListed());
    askAbout(unasked);
    listener.advanced(standing);
  }

  private void awaitOneRound() throws IOException {
    if (patience.millisLeft() == 0) {
      while (!unfinished.isEmpty()) {
        end(unfinished.remove(), Result.UNFINISHED);
      }
      return;
    }
    standing.waitFor(unfinished.element().last.reason());
    listener.advanced(standing);
    clock.pause(Math.min(pauseMillis, patience.millisLeft()));
    try {
      askingMillis = 0;
      askAbout(unfinished);
      pauseMillis =
          Math.max(
              PAUSE_PER_ASKING * askingMillis, Math.min(pauseMillis * 3 / 2, USUAL_PAUSE_MILLIS));
    } catch (Patience.Outage e) {
      if (patience.millisLeft() > 0) {
        throw e;
      }
    }
  }

  /** Takes each of {@code items} once, and queues as unfinished those that have not ended. */
  private void askAbout(Deque<Item> items) throws IOException {
    for (int left = items.size(); left > 0; ) {
      List<Item> batch = firstBatch(items, left);
      for (FileReport report : reportsOn(batch)) {
        // It stays queued until it is heard, since an outage may cut that short.
        hear(items.element(), report);
        items.remove();
      }
      left -= batch.size();
    }
  }

  private static List<Item> firstBatch(Deque<Item> items, int most) {
    List<Item> batch = new ArrayList<>();
    int chars = 0;
    for (Item item : items) {
      if (batch.size() == Math.min(most, FilesRequest.MAX_PATHS) || chars > MAX_BATCH_CHARS) {
        break;
      }
      batch.add(item);
      chars += item.path.length();
    }
    return batch;
  }

  private List<FileReport> reportsOn(List<Item> batch) throws IOException {
    FilesRequest request =
        new FilesRequest(
            action, run, batch.stream().map(item -> item.path).collect(toList()), isDryRun);
    List<FileReport> reports =
        patience.call(
            () -> {
              long startMillis = clock.nowMillis();
              List<FileReport> answer = desk.apply(request);
              askingMillis += clock.nowMillis() - startMillis;
              return answer;
            });
    if (reports.size() != batch.size()) {
      throw new ProtocolException(
          "the RaidNode gave " + reports.size() + " reports for " + batch.size() + " paths");
    }
    return reports;
  }

  private void hear(Item item, FileReport report) throws IOException {
    boolean isFirst = item.last == null;
    item.last = report;
    if (isFirst) {
      item.storedBeforeBytes = report.usage().storedBytes();
    }
    item.neededWork |= showsNeed(report);
    if (report.progress() == Progress.WORKING && !isDryRun) {
      if (isFirst && !item.isFolder) {
        item.wasStarted = true;
        item.length = report.usage().length();
        standing.countStarted(item.length);
      }
      countEnded(item, 0, endedBytes(report.usage()));
      unfinished.add(item);
      return;
    }
    countEnded(item, item.wasStarted ? 1 : 0, item.length);
    if (report.state() == State.UNKNOWN && isGone(item.path)) {
      if (!item.isFolder) {
        String path = namespace.spell(item.path);
        listener.found(Finding.unknown(path, Result.SKIPPED, "deleted or renamed meanwhile"));
      }
    } else if (report.state() == State.UNKNOWN || report.progress() == Progress.FAILED) {
      end(item, Result.FAILED);
    } else if (!item.isFolder) {
      Result success = item.neededWork ? Result.DONE : Result.UNCHANGED;
      end(item, report.progress() == Progress.SKIPPED ? Result.SKIPPED : success);
    }
  }

  /** The RaidNode also works on a file only to mark it, or to see whether its nodes are alive. */
  private boolean showsNeed(FileReport report) {
    boolean isWorking = report.progress() == Progress.WORKING;
    switch (action) {
      case UNRAID:
        return report.usage().encodedBytes() > 0;
      case FIX:
        return isWorking && report.state().compareTo(State.BADLY_PLACED) >= 0;
      case VERIFY:
      case SCRUB:
        return true;
      default:
        return isWorking;
    }
  }

  private boolean isGone(String path) throws IOException {
    try {
      return !patience.call(() -> namespace.exists(path));
    } catch (Patience.Outage e) {
      throw e;
    } catch (IOException hiddenNow) {
      return false;
    }
  }

  /** How much of an unfinished file is behind it, so that one huge file shows progress too. */
  private long endedBytes(Usage usage) {
    if (action == Action.RAID) {
      return usage.encodedBytes();
    }
    return action == Action.UNRAID && usage.replication() > 1
        ? (usage.replicaBytes() - usage.length()) / (usage.replication() - 1)
        : 0;
  }

  private void countEnded(Item item, int files, long bytes) {
    long ended = Math.max(item.endedBytes, Math.min(bytes, item.length));
    standing.countEnded(files, ended - item.endedBytes);
    item.endedBytes = ended;
  }

  private void end(Item item, Result result) throws IOException {
    listener.found(
        Finding.of(namespace.spell(item.path), item.last, result, item.storedBeforeBytes));
  }

  private static final class Item {
    final String path;
    final boolean isFolder;
    FileReport last;
    long storedBeforeBytes;
    boolean wasStarted;
    boolean neededWork;
    long length;
    long endedBytes;

    Item(String path, boolean isFolder) {
      this.path = path;
      this.isFolder = isFolder;
    }
  }
}

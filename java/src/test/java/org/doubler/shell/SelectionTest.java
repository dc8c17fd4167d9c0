package org.doubler.shell;

import static java.util.stream.Collectors.toList;
import static org.doubler.shell.FakeNamespace.FILE_BYTES;
import static org.doubler.shell.FakeNamespace.encoded;
import static org.doubler.shell.FakeNamespace.report;
import static org.doubler.shell.FakeNamespace.working;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.ipc.StandbyException;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.FilesRequest;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Refusal;
import org.doubler.control.Usage;
import org.junit.jupiter.api.Test;

class SelectionTest {
  private static final Duration LONG = Duration.ofDays(1);

  private final FakeNamespace hdfs = new FakeNamespace();
  private final Heard heard = new Heard();

  private String act(Action action, Duration timeout, String... patterns) throws IOException {
    hdfs.select(Arrays.asList(patterns)).act(action, timeout, heard);
    return heard.results();
  }

  private List<String> askedPaths() {
    return hdfs.requests.stream().flatMap(request -> request.paths().stream()).collect(toList());
  }

  @Test
  void eachFileEndsWithWhatTheRaidNodeLastSaid() throws IOException {
    hdfs.add("/c/done", working(), working(), encoded())
        .add("/c/failed", working(), report(State.REPLICATED, Progress.FAILED, "no policy"))
        .add("/c/old", encoded())
        .add("/c/skipped", working(), report(State.REPLICATED, Progress.SKIPPED, "small"));
    assertEquals(
        "/c/done DONE, /c/failed FAILED, /c/old UNCHANGED, /c/skipped SKIPPED",
        act(Action.RAID, LONG, "/c"));
    assertEquals(1, hdfs.timesAsked.get("/c/old"));
    assertEquals(1, hdfs.requests.stream().mapToLong(FilesRequest::run).distinct().count());
    Finding done = heard.findings.get(3);
    assertEquals(3 * FILE_BYTES, done.storedBeforeBytes());
    assertEquals(3 * FILE_BYTES / 2, done.storedBytes());
  }

  @Test
  void aFileCountsAsFixedOnlyIfItWasSeenDamaged() throws IOException {
    FileReport checking = report(State.ENCODED, Progress.WORKING, "checking");
    hdfs.add("/damaged", checking, report(State.DEGRADED, Progress.WORKING, ""), encoded());
    hdfs.add("/sound", checking, encoded());
    assertEquals("/damaged DONE, /sound UNCHANGED", act(Action.FIX, LONG, "/"));
  }

  @Test
  void eachPathIsNamedOnceAndAFolderBeforeItsContents() throws IOException {
    hdfs.add("/a/b/1", encoded()).add("/a/c", encoded()).add("/ab", encoded());
    hdfs.add("/.doubler/stripes/00/1", encoded());
    act(Action.UNRAID, LONG, "/a/b/1", "/*", "/a/b", "/a");
    assertEquals(Arrays.asList("/a", "/a/b", "/a/b/1", "/a/c", "/ab"), askedPaths());
  }

  @Test
  void doubleRsOwnFolderIsPassedOverOrRefused() throws IOException {
    hdfs.add("/a", encoded()).add("/.doubler/agents", encoded()).add("/.doubler2", encoded());
    assertEquals(
        "/.doubler/agents FAILED, /.doubler2 UNCHANGED, /a UNCHANGED",
        act(Action.INSPECT, LONG, "/", "/.doubler/agents"));
    assertEquals(Arrays.asList("/.doubler2", "/a"), askedPaths());
  }

  @Test
  void whatCannotBeReadIsReportedAndTheRestGoesOn() throws IOException {
    hdfs.add("/a/locked/1", encoded()).add("/a/z", encoded()).lock("/a/locked");
    assertEquals(
        "/a/locked FAILED, /a/z UNCHANGED, /none* FAILED", act(Action.FIX, LONG, "/none*", "/a"));
    assertEquals("cannot list it: Permission denied", heard.findings.get(1).reason());
  }

  @Test
  void aFileThatVanishesIsNoFailureButOneThatIsUnseenIs() throws IOException {
    FileReport unseen = report(State.UNKNOWN, Progress.FAILED, "unseen");
    hdfs.add("/a/gone", working()).add("/a/there", unseen);
    hdfs.failing(
        () -> {
          if (hdfs.clock.nowMillis() > 1000) {
            hdfs.delete("/a/gone");
          }
          return null;
        });
    assertEquals("/a/gone SKIPPED, /a/there FAILED", act(Action.RAID, LONG, "/a"));
  }

  @Test
  void everyFileIsAskedForBeforeTheWaitBegins() throws IOException {
    for (int i = 0; i < 1000; i++) {
      hdfs.add("/a/" + i, working(), encoded());
    }
    act(Action.RAID, LONG, "/a");
    assertEquals(1001, askedPaths().stream().limit(1001).distinct().count());
    assertEquals(1000, heard.findings.size());
  }

  @Test
  void unfinishedPathsAreBounded() throws IOException {
    int files = Errand.MAX_UNFINISHED + 5000;
    FileReport[] script = {working(), encoded()};
    for (int i = 0; i < files; i++) {
      hdfs.add("/" + i, script);
    }
    act(Action.VERIFY, LONG, "/");
    assertEquals(files, heard.findings.size());
    assertEquals(Errand.MAX_UNFINISHED, heard.mostUnfinished);
  }

  @Test
  void theLongestNamesStillFitInAMessage() throws IOException {
    String name = String.join("", Collections.nCopies(7990, "\u6587"));
    for (int i = 0; i < FilesRequest.MAX_PATHS; i++) {
      hdfs.add("/" + name + i, encoded());
    }
    act(Action.INSPECT, LONG, "/");
    int arrived = 0;
    for (FilesRequest request : hdfs.requests) {
      arrived += Channel.decode(Channel.encode(request), FilesRequest::readFrom).paths().size();
    }
    assertEquals(FilesRequest.MAX_PATHS, arrived);
  }

  @Test
  void oneLargeFileShowsProgressThatNeverFallsBack() throws IOException {
    hdfs.add("/a", partly(0), partly(30), partly(20), partly(70), encoded());
    act(Action.RAID, LONG, "/a");
    assertEquals(Arrays.asList(0L, 0L, 30L, 30L, 70L), heard.endedBytes);
  }

  private static FileReport partly(long encodedBytes) {
    Usage usage = new Usage(100, encodedBytes, 300, 0, (short) 3);
    return new FileReport(State.CHANGING, Progress.WORKING, "", "", usage, Optional.empty());
  }

  @Test
  void theWaitEndsAtTheTimeout() throws IOException {
    hdfs.add("/a", working()).add("/b", working(), encoded());
    assertEquals("/a UNFINISHED, /b DONE", act(Action.RAID, Duration.ofSeconds(90), "/"));
    assertEquals(90_000, hdfs.clock.nowMillis());
    assertTrue(hdfs.requests.size() < 100, "asked " + hdfs.requests.size() + " times");
  }

  @Test
  void withNoTimeToWaitEveryFileIsStillAskedFor() throws IOException {
    hdfs.add("/a", working()).add("/b", working());
    assertEquals("/a UNFINISHED, /b UNFINISHED", act(Action.RAID, Duration.ZERO, "/"));
    assertEquals(0, hdfs.clock.nowMillis());
  }

  @Test
  void restartsAndFailoversAtAnyMomentLoseAndRepeatNothing() throws IOException {
    for (int i = 0; i < 600; i++) {
      hdfs.add("/a/" + i % 7 + "/" + i, working(), working(), encoded());
    }
    List<IOException> faults =
        Arrays.asList(
            new ConnectException(),
            new EOFException(),
            new Refusal(Channel.LATER, "loading"),
            new Refusal(Channel.NOT_ACTIVE, "standby"),
            new Refusal(Refusal.NO_RAID_NODE, "not started yet"),
            new RemoteException(StandbyException.class.getName(), "standby"));
    Random random = new Random(1);
    hdfs.failing(
        () ->
            hdfs.requests.isEmpty() || random.nextBoolean()
                ? null
                : faults.get(random.nextInt(faults.size())));
    act(Action.RAID, LONG, "/a");
    assertTrue(heard.outageNotices > 100);
    assertEquals(600, heard.findings.size());
    assertEquals(600, heard.findings.stream().map(Finding::path).distinct().count());
    assertTrue(heard.findings.stream().allMatch(file -> file.result() == Finding.Result.DONE));
  }

  @Test
  void aConnectionFromBeforeARestartIsNoWrongAddress() throws IOException {
    Queue<IOException> faults = new ArrayDeque<>(Collections.singleton(new EOFException()));
    hdfs.add("/a", encoded()).failing(faults::poll);
    act(Action.RAID, LONG, "/a");
    assertEquals(1, heard.findings.size());
    hdfs.failing(EOFException::new);
    IOException failure = assertThrows(IOException.class, () -> act(Action.RAID, LONG, "/a"));
    assertTrue(failure.getMessage().startsWith("cannot reach"), failure.getMessage());
  }

  @Test
  void anOutageHasABound() {
    hdfs.add("/a", working()).failing(() -> askedPaths().isEmpty() ? null : new ConnectException());
    IOException failure = assertThrows(IOException.class, () -> act(Action.RAID, LONG, "/a"));
    assertTrue(failure.getMessage().startsWith("gave up on hdfs://fake"), failure.getMessage());
    assertEquals(Patience.LONGEST_OUTAGE.toMinutes(), hdfs.clock.nowMillis() / 60_000);
  }

  @Test
  void anOutageDoesNotOutlastTheTimeout() throws IOException {
    hdfs.add("/a", working()).failing(() -> askedPaths().isEmpty() ? null : new ConnectException());
    assertEquals("/a UNFINISHED", act(Action.RAID, Duration.ofSeconds(20), "/a"));
    assertEquals(20_000, (double) hdfs.clock.nowMillis(), 2000);
  }

  @Test
  void aFileIsNotForgottenIfTheOutageBeginsWhileItIsLookedFor() throws IOException {
    hdfs.add("/a", working(), report(State.UNKNOWN, Progress.FAILED, "unseen"))
        .failing(() -> askedPaths().size() < 2 ? null : new ConnectException());
    assertEquals("/a UNFINISHED", act(Action.RAID, Duration.ofSeconds(20), "/a"));
  }

  @Test
  void aNameNodeThatNeverAnsweredOrHasNoRaidNodeIsNotWaitedFor() {
    hdfs.failing(ConnectException::new);
    assertEquals(
        "cannot reach hdfs://fake: the connection was refused",
        assertThrows(IOException.class, () -> act(Action.FIX, LONG, "/")).getMessage());
    hdfs.failing(() -> new Refusal(Refusal.NO_RAID_NODE, "no plugin"));
    assertEquals(
        "no plugin", assertThrows(Refusal.class, () -> act(Action.FIX, LONG, "/")).getMessage());
    assertEquals(0, hdfs.clock.nowMillis());
  }

  @Test
  void aRaidNodeThatIsStillLoadingIsWaitedFor() throws IOException {
    hdfs.add("/a", encoded());
    hdfs.failing(() -> hdfs.clock.nowMillis() < 60_000 ? new Refusal(Channel.LATER, "") : null);
    assertEquals("/a UNCHANGED", act(Action.INSPECT, LONG, "/a"));
  }
}

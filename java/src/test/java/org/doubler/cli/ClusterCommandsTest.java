package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.doubler.shell.FakeNamespace.FILE_BYTES;
import static org.doubler.shell.FakeNamespace.encoded;
import static org.doubler.shell.FakeNamespace.report;
import static org.doubler.shell.FakeNamespace.working;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedOutputStream;
import java.net.ConnectException;
import java.util.Arrays;
import java.util.Collections;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.shell.FakeNamespace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the commands print and return, for answers that a RaidNode might give. */
class ClusterCommandsTest {
  private static final ClusterCommand FSCK = new FsckCommand();

  private final FakeNamespace hdfs = new FakeNamespace();
  private String out;
  private String err;

  private Exit run(ClusterCommand command, String... words) throws IOException {
    ByteArrayOutputStream outBytes = new ByteArrayOutputStream();
    ByteArrayOutputStream errBytes = new ByteArrayOutputStream();
    Arguments arguments = new Arguments(command.usage(), Arrays.asList(words));
    Terminal terminal = new Terminal(outBytes, errBytes, false);
    Exit exit = command.run(hdfs.select(arguments.operands()), arguments, terminal);
    out = new String(outBytes.toByteArray(), UTF_8);
    err = new String(errBytes.toByteArray(), UTF_8);
    return exit;
  }

  private JsonNode json() throws IOException {
    return new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(out);
  }

  private static String lines(String... lines) {
    return String.join("\n", lines) + "\n";
  }

  @Test
  void fsckGivesEachFilesStateAndTheDiskUsed() throws IOException {
    hdfs.add("/c/a", encoded()).add("/c/b", report(State.TOO_NEW, Progress.DONE, "it is open"));
    assertEquals(Exit.SUCCESS, run(FSCK, "/c"));
    assertEquals(
        lines(
            "encoded       /c/a: DRC(6,4,3)",
            "too new       /c/b: it is open",
            "",
            "  State    Files   Data  On disk",
            "  too new      1  4 MiB   12 MiB  3.00x",
            "  encoded      1  4 MiB    6 MiB  1.50x",
            "  all          2  8 MiB   18 MiB  2.25x",
            "",
            "Replicated, they would take 24 MiB (3.00x): the RAID layout saves 6 MiB.",
            "Nothing is lost, degraded or badly placed."),
        out);
    assertEquals("", err);
  }

  @ParameterizedTest
  @CsvSource({
    "REPLICATED, /a, SUCCESS",
    "BADLY_PLACED, /a, DAMAGED",
    "DEGRADED, /a, DAMAGED",
    "DEGRADED, /missing, FAILED",
    "LOST, /missing, DATA_LOST",
  })
  void fsckExitsWithTheWorstThatItFound(State state, String otherPath, Exit expected)
      throws IOException {
    hdfs.add("/a", report(state, Progress.DONE, "why"));
    assertEquals(expected, run(FSCK, "/a", otherPath, "--summary"));
    assertEquals(expected == Exit.SUCCESS, out.contains("Nothing is lost"), out);
  }

  @Test
  void fsckListsOnlyTheStatesAskedForAndCountsAll() throws IOException {
    hdfs.add("/a", encoded())
        .add("/b", report(State.LOST, Progress.DONE, "gone"))
        .add("/c", report(State.BADLY_PLACED, Progress.DONE, "crowded"));
    run(FSCK, "/", "--json", "--only", "Lost, badly-placed");
    assertEquals(Arrays.asList("/b", "/c"), json().findValuesAsText("path"));
    assertEquals(3, json().at("/total/files").asInt());
    assertEquals(1, json().at("/states/badly_placed/files").asInt());

    run(FSCK, "/", "--json", "--summary");
    assertEquals(0, json().get("files").size());
    assertThrows(IllegalArgumentException.class, () -> run(FSCK, "/", "--only", "gone"));
  }

  @Test
  void fsckStopsOnceItsReaderHasGone() {
    hdfs.add("/a", encoded());
    Arguments arguments = new Arguments(FSCK.usage(), Collections.singletonList("/"));
    Terminal closed = new Terminal(new PipedOutputStream(), new ByteArrayOutputStream(), false);
    assertThrows(
        IOException.class, () -> FSCK.run(hdfs.select(arguments.operands()), arguments, closed));
  }

  @Test
  void namesStayText() throws IOException {
    String name = "/a \"b\"\n\033[2J\\ \u202e gr\u00fc\u00df \ud83d\ude00";
    String shown = "/a \"b\"??[2J\\ ? gr\u00fc\u00df \ud83d\ude00";
    hdfs.add(name, report(State.LOST, Progress.FAILED, "see\r" + name));
    run(ActionCommand.fix(), "/", "--all");
    assertEquals(lines("failed        " + shown + ": see?" + shown), out);
    assertEquals(lines("doubler: " + shown + " is lost: see?" + shown), err);
    run(FSCK, "/", "--json");
    assertEquals(name, json().at("/files/0/path").asText());
  }

  @Test
  void raidTellsWhatItSavedAndWhatItLeft() throws IOException {
    hdfs.add("/c/new", working(), encoded())
        .add("/c/old", encoded())
        .add("/c/small", report(State.REPLICATED, Progress.SKIPPED, "too small"));
    assertEquals(Exit.SUCCESS, run(ActionCommand.raid(), "/c"));
    assertEquals(
        lines(
            "skipped       /c/small: too small",
            "",
            "Encoded: 1 file, 4 MiB.",
            "On disk: 6 MiB (1.50x) in place of 12 MiB (3.00x), which saves 6 MiB.",
            "Encoded already: 1 file, 4 MiB.",
            "Skipped: 1 file, 4 MiB."),
        out);
    assertEquals(lines("Encoding: 0 of 1 file, 0 B of 4 MiB (queued)"), err);
  }

  @Test
  void oneCauseMakesOneLineButJsonHasEveryFile() throws IOException {
    for (int i = 0; i < 500; i++) {
      hdfs.add("/c/" + (1000 + i), report(State.REPLICATED, Progress.FAILED, "no policy"));
    }
    assertEquals(Exit.FAILED, run(ActionCommand.raid(), "/c"));
    assertEquals(lines("doubler: /c/1000, /c/1001, /c/1002 and 497 more: no policy"), out + err);
    run(ActionCommand.raid(), "/c", "--json");
    assertEquals(Collections.nCopies(500, "failed"), json().findValuesAsText("result"));
  }

  @Test
  void manyCausesAreAllTold() throws IOException {
    for (int i = 0; i < 250; i++) {
      hdfs.add("/" + i, report(State.REPLICATED, Progress.FAILED, "cause " + i));
    }
    run(ActionCommand.unraid(), "/");
    assertEquals(250, err.chars().filter(c -> c == '\n').count());
  }

  @Test
  void aMissingPathIsOneLine() throws IOException {
    for (ClusterCommand command : Arrays.asList(FSCK, ActionCommand.verify())) {
      assertEquals(Exit.FAILED, run(command, "/nowhere"));
      assertEquals(lines("doubler: /nowhere: no such file or folder"), out + err);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ENCODED, DONE, SUCCESS",
    "REPLICATED, SKIPPED, SUCCESS",
    "ENCODED, FAILED, FAILED",
    "DEGRADED, FAILED, DAMAGED",
    "LOST, FAILED, DATA_LOST",
    "ENCODED, WORKING, TIMED_OUT",
  })
  void verifyTellsDamageFromOtherFailures(State state, Progress progress, Exit expected)
      throws IOException {
    hdfs.add("/a", working(), report(state, progress, "why"));
    assertEquals(expected, run(ActionCommand.verify(), "/a", "--timeout", "1m", "--quiet"));
  }

  @Test
  void whatWasFoundBeforeTheNameNodeLeftIsToldAndCounts() throws IOException {
    long beganMillis = hdfs.clock.nowMillis();
    hdfs.add("/failed", report(State.REPLICATED, Progress.FAILED, "no policy"))
        .add("/lost", report(State.LOST, Progress.FAILED, "gone"))
        .add("/slow", working())
        .failing(() -> hdfs.clock.nowMillis() > beganMillis ? new ConnectException() : null);
    assertEquals(Exit.DATA_LOST, run(ActionCommand.raid(), "/", "--quiet", "--json"));
    assertTrue(err.contains("/failed: no policy\ndoubler: gave up on hdfs://fake"), err);
    assertThrows(IOException.class, this::json);
  }

  @Test
  void anUnfinishedFolderIsNotCountedAsAFile() throws IOException {
    hdfs.add("/c", report(State.FOLDER, Progress.WORKING, ""));
    assertEquals(Exit.TIMED_OUT, run(ActionCommand.unraid(), "/c", "--timeout", "0"));
    hdfs.add("/c/a", working());
    assertEquals(Exit.TIMED_OUT, run(ActionCommand.unraid(), "/c", "--timeout", "0"));
    assertTrue(out.contains("Unfinished at the timeout: 1 file, 4 MiB."), out);
  }

  @Test
  void aDryRunOfUnraidGivesTheCost() throws IOException {
    hdfs.add("/a", report(State.ENCODED, Progress.WORKING, ""));
    run(ActionCommand.unraid(), "/a", "--dry-run");
    assertEquals(
        lines(
            "Would replicate: 1 file, 4 MiB.",
            "On disk: 12 MiB (3.00x) in place of 6 MiB (1.50x), which would cost 6 MiB."),
        out);
    run(ActionCommand.unraid(), "/a", "--dry-run", "--json");
    assertEquals(-3 * FILE_BYTES / 2, json().get("saved_bytes").asLong());
  }

  @Test
  void aDayOfWaitingAddsFewLinesToALog() {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Arguments none = new Arguments(new Usage("test", ""), Collections.emptyList());
    Terminal terminal = new Terminal(new ByteArrayOutputStream(), log, false);
    WaitLine progress = new WaitLine("Encoding", none, terminal, hdfs.clock::nowMillis);
    for (int second = 0; second < 86_400; second++) {
      progress.awaitingNameNode("it is\nloading");
      hdfs.clock.pause(1000);
    }
    String[] lines = new String(log.toByteArray(), UTF_8).split("\n", -1);
    assertEquals("Waiting for the NameNode: it is?loading", lines[0]);
    assertTrue(100 < lines.length && lines.length < 200, lines.length + " lines");
  }
}

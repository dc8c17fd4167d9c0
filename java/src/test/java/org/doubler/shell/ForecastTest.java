package org.doubler.shell;

import static java.util.stream.Collectors.toList;
import static org.doubler.shell.FakeNamespace.FILE_BYTES;
import static org.doubler.shell.FakeNamespace.report;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.FilesRequest;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Prospect;
import org.doubler.control.Usage;
import org.doubler.raid.CodeName;
import org.doubler.raid.Piece;
import org.doubler.raid.Shape;
import org.junit.jupiter.api.Test;

class ForecastTest {
  private static final Shape THREE_PARITY = new Shape(CodeName.parse("RS(9,6,3)"), 1, 1024);

  private final FakeNamespace hdfs = new FakeNamespace();
  private final Heard heard = new Heard();

  /** A file at three replicas, whose {@code ownBytes} fill whole stripes. */
  private static FileReport candidate(String policy, long ownBytes, long... leftoverLengths) {
    List<Piece> leftovers =
        Arrays.stream(leftoverLengths)
            .mapToObj(length -> new Piece(new Block(0, length, 0), 0, (short) 0, 2 * length))
            .collect(toList());
    long length = ownBytes + Arrays.stream(leftoverLengths).sum();
    return new FileReport(
        State.TOO_NEW,
        Progress.WORKING,
        "",
        "RS(9,6,3)",
        new Usage(length, 0, 3 * length, 0, (short) 3),
        Optional.of(new Prospect(policy, THREE_PARITY, ownBytes / 2, leftovers)));
  }

  private String rehearse(Action action) throws IOException {
    hdfs.select(Collections.singletonList("/")).rehearse(action, Duration.ZERO, heard);
    assertTrue(hdfs.requests.stream().allMatch(FilesRequest::isDryRun));
    return heard.results();
  }

  private long storedBytes() {
    return heard.findings.stream().mapToLong(Finding::storedBytes).sum();
  }

  @Test
  void leftoversOfOnePolicyShareParity() throws IOException {
    hdfs.add("/a", candidate("p", 6000, 1000, 1000, 7)).add("/b", candidate("p", 0, 999));
    assertEquals("/a DONE, /b DONE", rehearse(Action.RAID));
    assertEquals(8007 + 999 + 3000 + 3 * 1000, storedBytes());
  }

  @Test
  void aSmallFileWithNoMateInItsPolicyStaysReplicated() throws IOException {
    hdfs.add("/a", candidate("p", 0, 1000)).add("/b", candidate("q", 0, 1000));
    assertEquals("/a SKIPPED, /b SKIPPED", rehearse(Action.RAID));
    assertEquals(6000, storedBytes());
  }

  @Test
  void unraidCostsTheFormerReplicas() throws IOException {
    hdfs.add("/encoded", report(State.ENCODED, Progress.WORKING, ""))
        .add("/lost", report(State.LOST, Progress.FAILED, "gone"))
        .add("/plain", report(State.REPLICATED, Progress.WORKING, ""));
    assertEquals("/encoded DONE, /lost FAILED, /plain UNCHANGED", rehearse(Action.UNRAID));
    assertEquals(3 * FILE_BYTES / 2, heard.findings.get(0).storedBeforeBytes());
    assertEquals(3 * FILE_BYTES, heard.findings.get(0).storedBytes());
  }
}

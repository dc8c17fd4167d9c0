package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.doubler.status.Samples.recovering;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.doubler.shell.FakeNamespace;
import org.doubler.shell.Namespace;
import org.doubler.shell.Selection;
import org.doubler.status.Health;
import org.doubler.status.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code status} and {@code doctor}, over made-up snapshots. */
class StatusCommandTest {
  private final FakeNamespace hdfs = new FakeNamespace();
  private final Map<Namespace, List<String>> namespaces = new LinkedHashMap<>();
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private Exit run(ClusterCommand command, String... words) throws IOException {
    out.reset();
    namespaces.put(hdfs, Collections.singletonList("/"));
    return command.run(
        new Selection(namespaces, hdfs.clock),
        new Arguments(command.usage(), Arrays.asList(words)),
        new Terminal(out, err, false));
  }

  private static String text(ByteArrayOutputStream stream) {
    return new String(stream.toByteArray(), UTF_8);
  }

  @Test
  void aPathStaysTextOnAScreenAndIsExactInJson() throws IOException {
    hdfs.showing(recovering(2));
    assertEquals(Exit.SUCCESS, run(new StatusCommand()));
    assertTrue(text(out).contains("/a??[2Jb"), text(out));
    assertTrue(text(out).contains("3 MiB across racks: repairs sent 1 MiB in place of 4 MiB"));
    run(new StatusCommand(), "--json");
    JsonNode status = new ObjectMapper().readTree(text(out)).at("/namespaces/0");
    assertEquals("/a\n\033[2Jb", status.at("/at_risk/0/path").asText());
    assertEquals(4, status.at("/recovery/seconds_left").asInt());
  }

  @Test
  void aWatchGivesRateAndEndAndStopsAtRest() throws IOException {
    hdfs.showing(recovering(8), recovering(8), recovering(2), recovering(0));
    assertEquals(Exit.SUCCESS, run(new StatusCommand(), "--watch"));
    String rates = "1 MiB/s rebuilt, 2 MiB/s across racks, 0.5 stripes/s";
    assertEquals(
        ("Recovering: 2 of 10 stripes (20%), " + rates + ", about 16 s left.\n")
            + ("Recovering: 8 of 10 stripes (80%), " + rates + ", about 4 s left.\n")
            + "No recovery is under way. The last took 4 s for 10 stripes.\n",
        text(out));
  }

  @Test
  void aWatchInJsonHasALineForEachLookUntilItsTimeIsUp() throws IOException {
    hdfs.showing(recovering(8));
    assertEquals(
        Exit.TIMED_OUT,
        run(new StatusCommand(), "--watch", "--json", "--every", "1m", "--timeout", "2m"));
    String[] lines = text(out).split("\n", 0);
    assertEquals(3, lines.length);
    assertEquals(8, new ObjectMapper().readTree(lines[2]).get("left").asInt());
  }

  @Test
  void aLostStripeShowsInTheExitCode() throws IOException {
    Snapshot lost = recovering(0);
    lost.raid = new Health(4, 0, 1);
    hdfs.showing(lost);
    assertEquals(Exit.DATA_LOST, run(new StatusCommand()));
    assertEquals(Exit.DATA_LOST, run(new StatusCommand(), "--watch"));
  }

  @Test
  void anEarlierRaidNodeGetsOneLineAndHidesNoOther() throws IOException {
    namespaces.put(new FakeNamespace(), Collections.singletonList("/"));
    hdfs.showing(recovering(0));
    assertEquals(Exit.FAILED, run(new StatusCommand()));
    assertTrue(text(err).matches("doubler: .* earlier release.*\n"), text(err));
    assertTrue(text(out).startsWith("DoubleR 1.0 on hdfs://fake"), text(out));
  }

  @Test
  void doctorFailsOnlyForAProblem() throws IOException {
    hdfs.evidence.cluster = recovering(2);
    hdfs.evidence.cluster.nodes.get(0).troubles.clear();
    assertEquals(Exit.SUCCESS, run(new DoctorCommand()));
    hdfs.evidence.ownKeyProblems.add("\033[2J is no key");
    assertEquals(Exit.DAMAGED, run(new DoctorCommand()));
    assertFalse(text(out).contains("\033"));
    assertTrue(text(out).contains("hdfs://fake: 1 problem, and"), text(out));
  }

  @ParameterizedTest
  @CsvSource({
    "status /cold, acts on a whole HDFS",
    "doctor ns1, acts on a whole HDFS",
    "status --wacth, Did you mean --watch?",
    "status --every 1s -fs hdfs://127.0.0.1:1, goes only with --watch",
    "status --watch --every 0 -fs hdfs://127.0.0.1:1, at least 100ms",
    "status --watch hdfs://127.0.0.1:1 hdfs://127.0.0.1:2, one HDFS at a time"
  })
  void aMistakeGetsOneLineBeforeAnyCall(String line, String reason) {
    Run.line(line).assertFails(Exit.MISTAKE, reason);
  }
}

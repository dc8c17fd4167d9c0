package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.doubler.control.SwitchReport;
import org.doubler.shell.FakeNamespace;
import org.doubler.shell.Namespace;
import org.doubler.shell.Selection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SwitchCommandTest {
  private static final SwitchReport NOT_STORED = new SwitchReport(false, false, 9, 0, 0, 0);
  private static final SwitchReport SPREADING = new SwitchReport(true, true, 4, 5, 0, 0);
  private static final SwitchReport PAUSED = new SwitchReport(true, true, 6, 0, 2, 1);
  private static final SwitchReport RUNNING = new SwitchReport(true, false, 9, 0, 0, 0);

  private final FakeNamespace hdfs = new FakeNamespace();
  private final Map<Namespace, List<String>> namespaces = new LinkedHashMap<>();
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private Exit run(ClusterCommand command, String... words) throws IOException {
    Arguments arguments = new Arguments(command.usage(), Arrays.asList(words));
    namespaces.put(hdfs, command.patterns(arguments));
    return command.run(
        new Selection(namespaces, hdfs.clock), arguments, new Terminal(out, err, false));
  }

  private static String text(ByteArrayOutputStream stream) {
    return new String(stream.toByteArray(), UTF_8);
  }

  @Test
  void pauseWaitsForTheAgentsAndCountsThoseThatCannotObey() throws IOException {
    hdfs.switching(NOT_STORED, SPREADING, PAUSED);
    assertEquals(Exit.SUCCESS, run(SwitchCommand.pause()));
    assertEquals(
        "DoubleR is paused on hdfs://fake: Hadoop repairs striped files, and nothing is encoded.\n"
            + "Confirmed by 6 DataNodes.\n"
            + "Too old to pause, and so still repairing in layers: 2 DataNodes.\n"
            + "No agent calls from 1 DataNode.\n",
        text(out));
  }

  @Test
  void evenWithNoTimeToWaitTheStateIsStored() throws IOException {
    hdfs.switching(
        NOT_STORED,
        NOT_STORED,
        NOT_STORED,
        NOT_STORED,
        NOT_STORED,
        NOT_STORED,
        NOT_STORED,
        SPREADING);
    assertEquals(Exit.TIMED_OUT, run(SwitchCommand.pause(), "--timeout", "1s", "--json"));
    JsonNode namespace = new ObjectMapper().readTree(text(out)).at("/namespaces/0");
    assertTrue(namespace.get("paused").asBoolean());
    assertEquals(5, namespace.get("nodes_awaited").asInt());
  }

  @Test
  void aNamespaceThatIsDownDoesNotSpareTheOthers() throws IOException {
    namespaces.put(new FakeNamespace().failing(ConnectException::new), Arrays.asList("/"));
    hdfs.switching(PAUSED);
    assertEquals(Exit.FAILED, run(SwitchCommand.pause()));
    assertTrue(text(out).startsWith("DoubleR is paused"), text(out));
    assertTrue(text(err).contains("the connection was refused"), text(err));
  }

  @Test
  void aPauseThatIsUndoneMeanwhileFails() throws IOException {
    hdfs.switching(SPREADING, RUNNING);
    assertEquals(Exit.FAILED, run(SwitchCommand.pause()));
    assertTrue(text(err).contains("someone has run resume"), text(err));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/cold", "hdfs://ns1/cold", "ns1", ""})
  void aFolderCannotBePaused(String operand) {
    assertThrows(IllegalArgumentException.class, () -> run(SwitchCommand.pause(), operand));
  }

  @Test
  void fsckTellsOfAPause() throws IOException {
    hdfs.switching(PAUSED).add("/a", FakeNamespace.encoded());
    assertEquals(Exit.SUCCESS, run(new FsckCommand(), "/"));
    assertTrue(text(out).contains("DoubleR is paused on hdfs://fake"), text(out));
  }
}

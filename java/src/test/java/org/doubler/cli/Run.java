package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** One command, run inside the test's JVM. */
final class Run {
  private final Exit exit;
  private final String out;
  private final String err;

  private Run(List<String> words) {
    ByteArrayOutputStream outBytes = new ByteArrayOutputStream();
    ByteArrayOutputStream errBytes = new ByteArrayOutputStream();
    exit = Main.run(words, new Terminal(outBytes, errBytes, false));
    out = new String(outBytes.toByteArray(), UTF_8);
    err = new String(errBytes.toByteArray(), UTF_8);
  }

  static Run of(Object... words) {
    return new Run(Arrays.stream(words).map(Object::toString).collect(toList()));
  }

  /** Splits at spaces, as a shell would. */
  static Run line(String line) {
    return new Run(Arrays.asList(line.split(" ", -1)));
  }

  /** The output of a run that must have succeeded. */
  String text() {
    assertEquals(Exit.SUCCESS, exit, err);
    return out;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper()
        .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
        .readTree(text());
  }

  void assertFails(Exit expected, String reason) {
    assertEquals(expected, exit, err);
    assertEquals("", out);
    assertTrue(err.matches("doubler: [^\n]*\n") && err.contains(reason), err);
  }
}

package org.doubler.regroup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.doubler.cli.Main;
import org.doubler.lab.Client;

/** Runs commands in this JVM, which learn of the cluster through {@code -conf} alone. */
final class Shell {
  private final Client client;
  private final String siteFile;

  /** What one command printed. */
  static final class Output {
    final String out;
    final String err;

    Output(String out, String err) {
      this.out = out;
      this.err = err;
    }

    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(out);
    }

    long number(String pointer) throws IOException {
      assertTrue(json().at(pointer).isNumber(), pointer + " in " + out);
      return json().at(pointer).asLong();
    }

    Output says(String text) {
      assertTrue((out + err).contains(text), out + err);
      return this;
    }
  }

  Shell(Client client, java.nio.file.Path folder) throws IOException {
    this.client = client;
    java.nio.file.Path site = Files.createTempFile(folder, "site", ".xml");
    try (OutputStream out = Files.newOutputStream(site)) {
      client.configuration().writeXml(out);
    }
    siteFile = site.toString();
  }

  /** Splits the line at spaces. */
  Output run(int expectedExit, String line) throws IOException {
    List<String> words = new ArrayList<>(asList(line.split(" ", -1)));
    words.addAll(asList("-conf", siteFile));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exit = client.call(() -> Main.run(words, out, err));
    Output output =
        new Output(new String(out.toByteArray(), UTF_8), new String(err.toByteArray(), UTF_8));
    System.out.println("$ " + line + "\n" + output.err + output.out);
    assertEquals(expectedExit, exit, line + "\n" + output.err + output.out);
    return output;
  }

  void refuses(String line, String reason) throws IOException {
    Output output = run(1, line).says(reason);
    assertTrue((output.out + output.err).matches("doubler: [^\n]*\n"), output.out + output.err);
  }
}

package org.doubler.raid.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.doubler.cli.Main;
import org.doubler.lab.Client;

/** One command in this JVM, which learns of the cluster through {@code -conf} alone. */
final class Run {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final Client client;
  private final List<String> words = new ArrayList<>();
  private int exit;

  Run(Client client, String siteFile, String... typed) {
    this.client = client;
    words.addAll(Arrays.asList(typed));
    words.addAll(Arrays.asList("-conf", siteFile));
    if (!words.contains("fsck") && !words.contains("--timeout")) {
      words.addAll(Arrays.asList("--timeout", "1m"));
    }
  }

  Run now() throws IOException {
    exit = client.call(() -> Main.run(words, out, err));
    return this;
  }

  Future<Run> inBackground() {
    FutureTask<Run> task = new FutureTask<>(this::now);
    new Thread(task).start();
    return task;
  }

  Run exits(int expected) {
    assertEquals(expected, exit, this::toString);
    return this;
  }

  Run says(String text) {
    assertTrue((out() + err()).contains(text), this::toString);
    return this;
  }

  void failsInOneLine(int expected, String reason) {
    exits(expected).says(reason);
    assertTrue((out() + err()).matches("doubler: [^\n]*\n"), this::toString);
  }

  String out() {
    return new String(out.toByteArray(), UTF_8);
  }

  String err() {
    return new String(err.toByteArray(), UTF_8);
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out());
  }

  long number(String pointer) throws IOException {
    assertTrue(json().at(pointer).isNumber(), pointer);
    return json().at(pointer).asLong();
  }

  /** One field of each file, by path. */
  Map<String, String> each(String field) throws IOException {
    Map<String, String> values = new TreeMap<>();
    json().get("files").forEach(f -> values.put(f.get("path").asText(), f.get(field).asText()));
    return values;
  }

  @Override
  public String toString() {
    return words + " ended with " + exit + "\n" + err() + out();
  }
}

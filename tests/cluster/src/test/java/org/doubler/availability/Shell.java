package org.doubler.availability;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.doubler.cli.Main;
import org.doubler.lab.Client;

/** DoubleR's commands in this JVM, which learn of the cluster through {@code -conf} alone. */
public final class Shell {
  private final Client client;

  public Shell(Client client) {
    this.client = client;
  }

  /** All that the command printed. It must end with {@code exit}. */
  public String run(int exit, String... typed) throws IOException {
    return run(actual -> actual == exit, typed);
  }

  /** For a cluster whose files may or may not be whole just now. */
  public String runWithAnyExit(String... typed) throws IOException {
    return run(any -> true, typed);
  }

  private String run(IntPredicate isExpected, String... typed) throws IOException {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    Path site = Files.createTempFile("site", ".xml");
    try {
      try (OutputStream out = Files.newOutputStream(site)) {
        client.configuration().writeXml(out);
      }
      List<String> words = new ArrayList<>(Arrays.asList(typed));
      words.addAll(Arrays.asList("--quiet", "-conf", site.toString()));
      int actual = client.call(() -> Main.run(words, both, both));
      String printed = new String(both.toByteArray(), UTF_8);
      assertTrue(isExpected.test(actual), words + " ended with " + actual + ": " + printed);
      return printed;
    } finally {
      Files.delete(site);
    }
  }

  /** Runs {@code pause} or {@code resume}, and gives what it says of the default namespace. */
  JsonObject turn(String command) throws IOException {
    return json(run(0, command, "--json")).getAsJsonArray("namespaces").get(0).getAsJsonObject();
  }

  boolean fsckSaysPaused() throws IOException {
    return json(run(0, "fsck", "/", "--json")).getAsJsonArray("paused").size() > 0;
  }

  private static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }
}

package org.doubler.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.doubler.cli.Main;
import org.doubler.lab.Client;

/** DoubleR's commands in this JVM, with a client's settings. */
final class Commands {
  private static final List<String> ON_PATHS =
      Arrays.asList("report", "regroup", "fsck", "raid", "unraid", "verify", "fix", "scrub");
  private static final List<String> ON_CLUSTERS =
      Arrays.asList("pause", "resume", "status", "doctor");
  private static final int MISTAKE = 2;

  private Commands() {}

  /** All that it printed. It must end with {@code exit}. */
  static String run(Client client, int exit, String... typed) throws IOException {
    Path site = Files.createTempFile("site", ".xml");
    try {
      try (OutputStream out = Files.newOutputStream(site)) {
        client.configuration().writeXml(out);
      }
      List<String> words = new ArrayList<>(Arrays.asList(typed));
      words.addAll(Arrays.asList("-conf", site.toString()));
      ByteArrayOutputStream both = new ByteArrayOutputStream();
      int actual = Main.run(words, both, both);
      String printed = new String(both.toByteArray(), UTF_8);
      assertEquals(exit, actual, words + ": " + printed);
      return printed;
    } finally {
      Files.delete(site);
    }
  }

  static void assertAllRefuseInOneLine(Client client, String fileSystem, String path, String reason)
      throws IOException {
    for (String command : ON_PATHS) {
      assertOneLine(reason, run(client, MISTAKE, command, fileSystem + path));
    }
    for (String command : ON_CLUSTERS) {
      assertOneLine(reason, run(client, MISTAKE, command, "-fs", fileSystem));
    }
  }

  private static void assertOneLine(String reason, String printed) {
    assertTrue(printed.contains(reason) && !printed.trim().contains("\n"), printed);
  }
}

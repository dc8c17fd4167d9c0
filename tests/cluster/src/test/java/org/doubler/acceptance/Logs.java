package org.doubler.acceptance;

import static java.util.Collections.emptyList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.doubler.lab.Lab;
import org.doubler.lab.Log;
import org.doubler.lab.Node;

/** Assertions on what processes have logged. */
final class Logs {
  private Logs() {}

  static void assertNoDaemonWarned(Lab lab) throws IOException {
    assertEquals(emptyList(), lab.nameNode().log().doublerWarnings(), "the NameNode");
    for (Node node : lab.nodes()) {
      assertEquals(emptyList(), node.log().doublerWarnings(), node.toString());
    }
  }

  /** Exactly one of DoubleR's warnings has {@code subject}, and that one has every detail. */
  static void assertWarnedOnceOf(Log log, String subject, String... details) {
    List<String> warnings = log.doublerWarnings();
    String[] found =
        warnings.stream().filter(line -> line.contains(subject)).toArray(String[]::new);
    assertEquals(1, found.length, "warnings of " + subject + " among " + warnings);
    for (String detail : details) {
      assertTrue(found[0].contains(detail), found[0] + " lacks " + detail);
    }
  }

  static void assertPrinted(Log log, String text) {
    assertTrue(log.toString().contains(text), text + " is not in:\n" + log);
  }
}

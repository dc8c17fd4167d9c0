package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual against the commands, whichever there are, and against itself. */
class ManualTest {
  private static final Path DOCS = Paths.get("../docs");

  private static String read(Path page) throws IOException {
    return new String(Files.readAllBytes(page), UTF_8);
  }

  private static List<String> found(String pattern, String text) {
    List<String> all = new ArrayList<>();
    for (Matcher each = Pattern.compile(pattern, Pattern.MULTILINE).matcher(text); each.find(); ) {
      all.add(each.group(1));
    }
    return all;
  }

  static List<String> commands() {
    return found("^  ([a-z]+)  ", Run.of("--help").text());
  }

  @Test
  void theReferenceListsTheCommandsAndNoOthers() throws IOException {
    assertEquals(commands(), found("^\\| \\[`([a-z]+)[ `]", read(DOCS.resolve("reference.md"))));
    assertTrue(commands().contains("scrub"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpHasAnExampleAndTheReferenceHasTheSameOptions(String command) throws IOException {
    String help = Run.of(command, "--no-such-option", "--help").text();
    assertEquals(help, Run.of("-D", "a=b", "help", command).text());
    assertFalse(
        found("^Example:\n  (?:hadoop|java) .*doubler.jar (" + command + ")", help).isEmpty(),
        help);
    assertEquals(Run.of("--version").text(), Run.of(command, "--version").text());
    Run.of(command, "--no-such-option").assertFails(Exit.MISTAKE, "--no-such-option");

    String row =
        found("^(\\| \\[`" + command + "[ `].*)", read(DOCS.resolve("reference.md"))).get(0);
    Set<String> options = new TreeSet<>(found("^  (--[a-z-]+)", help));
    assertTrue(options.remove("--json"));
    assertEquals(options, new TreeSet<>(found("`(--[a-z-]+)`", row)));
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<Path> pages = new ArrayList<>(Collections.singleton(DOCS.resolve("../README.md")));
    try (Stream<Path> all = Files.list(DOCS)) {
      all.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (String link : found("\\]\\((?!https?:)([^) ]+)\\)", read(page))) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        if (!Files.exists(target) || (parts.length > 1 && !anchorsOf(target).contains(parts[1]))) {
          broken.add(page.getFileName() + ": " + link);
        }
      }
    }
    assertEquals(Collections.emptyList(), broken);
  }

  private static List<String> anchorsOf(Path page) throws IOException {
    return found("^#+ (.*)", read(page)).stream()
        .map(
            heading ->
                heading.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_ -]", "").replace(' ', '-'))
        .collect(toList());
  }
}

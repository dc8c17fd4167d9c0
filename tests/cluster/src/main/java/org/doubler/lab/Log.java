package org.doubler.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** All that one process has printed. */
public final class Log {
  private static final Pattern DOUBLER_WARNING =
      Pattern.compile("^\\S+ (WARN|ERROR) org\\.doubler");

  private static final String SET_UP_LOGGER = " org.doubler.config.Warnings: ";

  private final String text;

  Log(Path file) throws IOException {
    text = new String(Files.readAllBytes(file), UTF_8);
  }

  public List<String> lines() {
    return Arrays.asList(text.split("\n", -1));
  }

  /** The first line of each warning or error from DoubleR. */
  public List<String> doublerWarnings() {
    return lines().stream().filter(line -> DOUBLER_WARNING.matcher(line).find()).collect(toList());
  }

  /** Those of {@link #doublerWarnings} that are about the install or the settings, not an event. */
  public List<String> setUpWarnings() {
    return doublerWarnings().stream()
        .filter(line -> line.contains(SET_UP_LOGGER))
        .collect(toList());
  }

  @Override
  public String toString() {
    return text;
  }
}

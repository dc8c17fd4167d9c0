package org.doubler.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Hadoop and its JVM logged: a witness that owes nothing to the RaidNode's own gauges. */
final class NameNodeLog {
  static final String PATTERN = "@@%d{yyyy-MM-dd'T'HH:mm:ss.SSS} %p [%t] %m%n";

  /** Hadoop is told to log each hold of its lock that lasts this long. */
  static final int REPORTED_MILLIS = 2;

  private static final Pattern HOLD =
      Pattern.compile("-lock held at (\\S+) (\\S+),(\\d+)\\S+ for (\\d+)ms");
  private static final Pattern PAUSE = Pattern.compile("\\[(\\d+)ms].* Total: (\\d+) ns");

  final Path text;
  final Path pauses;

  /** One hold of the namesystem's lock. */
  static final class Hold {
    long endMillis;
    long millis;

    /** How much of it the whole JVM stood still, mostly to collect garbage. */
    long pausedMillis;

    /** Taken by our code, or by one of Hadoop's methods that our code called. */
    boolean isOurs;
  }

  NameNodeLog(Path folder) {
    text = folder.resolve("namenode.log");
    pauses = folder.resolve("pauses.log");
  }

  /** The time of the first entry that has these words. */
  long millisOf(String words) throws IOException {
    return entries().stream()
        .filter(entry -> entry.contains(words))
        .mapToLong(entry -> millis(entry.substring(0, entry.indexOf(' '))))
        .findFirst()
        .orElseThrow(() -> new IOException(text + " does not say: " + words));
  }

  List<Hold> holds() throws IOException {
    List<Hold> holds = new ArrayList<>();
    for (String entry : entries()) {
      Matcher found = HOLD.matcher(entry);
      if (found.find()) {
        Hold hold = new Hold();
        hold.endMillis = millis(found.group(1) + "T" + found.group(2) + "." + found.group(3));
        hold.millis = Long.parseLong(found.group(4));
        hold.isOurs = entry.contains("org.doubler.raidnode");
        holds.add(hold);
      }
    }
    for (String line : Files.readAllLines(pauses)) {
      Matcher found = PAUSE.matcher(line);
      if (found.find()) {
        long end = Long.parseLong(found.group(1));
        long start = end - Long.parseLong(found.group(2)) / 1_000_000;
        for (Hold hold : holds) {
          long overlap =
              Math.min(end, hold.endMillis) - Math.max(start, hold.endMillis - hold.millis);
          hold.pausedMillis += Math.max(0, overlap);
        }
      }
    }
    return holds;
  }

  /** Each has its stack trace, if it has one. */
  private List<String> entries() throws IOException {
    String all = new String(Files.readAllBytes(text), UTF_8);
    return Arrays.asList(all.split("@@", -1));
  }

  private static long millis(String time) {
    return LocalDateTime.parse(time).toInstant(ZoneOffset.UTC).toEpochMilli();
  }
}

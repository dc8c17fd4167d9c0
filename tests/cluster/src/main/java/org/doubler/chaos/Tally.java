package org.doubler.chaos;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The counts that a campaign reports. Any thread may add to them. */
final class Tally {
  private static final int MAX_CAUSE_LENGTH = 150;

  /** Any word with a digit, such as a block, an address or a path. */
  private static final Pattern PARTICULARS = Pattern.compile("[^\\s,;]*\\d[^\\s,;]*(,? \\d+)*");

  enum Section {
    CAMPAIGN,
    FAULTS,
    OPERATIONS,
    READS,
    /** What the agents counted. */
    AGENTS,
    /** Striped repairs and reads that were handed to Hadoop, by cause. */
    FALLBACKS,
    /** DoubleR's other warnings, by cause. */
    WARNINGS,
    /** Attempts of clients that failed, by cause. */
    FAILED_ATTEMPTS
  }

  private final Map<Section, Map<String, Long>> counts = new TreeMap<>();

  synchronized void add(Section section, String name, long count) {
    counts.computeIfAbsent(section, unused -> new TreeMap<>()).merge(name, count, Long::sum);
  }

  void add(Section section, Enum<?> kind) {
    add(section, wordsOf(kind), 1);
  }

  /** Counts a message together with all that differ from it only in their particulars. */
  void addCause(Section section, String message) {
    String cause =
        PARTICULARS
            .matcher(message.split("[\n\t]", 2)[0])
            .replaceAll("#")
            .replaceAll("(#[ ,;]*)+#", "#");
    add(section, cause.substring(0, Math.min(cause.length(), MAX_CAUSE_LENGTH)), 1);
  }

  static String describe(Throwable failure) {
    return failure.getClass().getSimpleName() + ": " + failure.getMessage();
  }

  static String wordsOf(Enum<?> kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  synchronized long get(Section section, String name) {
    return of(section).getOrDefault(name, 0L);
  }

  synchronized long total(Section section) {
    return of(section).values().stream().mapToLong(Long::longValue).sum();
  }

  private Map<String, Long> of(Section section) {
    return counts.getOrDefault(section, Collections.emptyMap());
  }

  /** The section's number, the section, the name and the count, with tabs between them. */
  synchronized List<String> rows() {
    List<String> rows = new ArrayList<>();
    counts.forEach(
        (section, named) ->
            named.forEach(
                (name, count) ->
                    rows.add(
                        Arrays.asList(Section.values()).indexOf(section)
                            + "\t"
                            + wordsOf(section)
                            + "\t"
                            + name
                            + "\t"
                            + count)));
    return rows;
  }
}

package org.doubler.experiments.record;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line of RFC 4180. */
final class Csv {
  private static final Pattern FIELD =
      Pattern.compile("(?:\"((?:[^\"]++|\"\")*+)\"|([^\",]*+))(,|\\z)");

  private Csv() {}

  static String join(List<String> fields) {
    return fields.stream().map(Csv::quote).collect(joining(","));
  }

  private static String quote(String field) {
    return field.contains(",") || field.contains("\"")
        ? '"' + field.replace("\"", "\"\"") + '"'
        : field;
  }

  static List<String> split(String line) {
    List<String> fields = new ArrayList<>();
    Matcher field = FIELD.matcher(line);
    while (field.lookingAt()) {
      fields.add(field.group(1) == null ? field.group(2) : field.group(1).replace("\"\"", "\""));
      if (field.group(3).isEmpty()) {
        return fields;
      }
      field.region(field.end(), line.length());
    }
    throw new IllegalArgumentException("field " + (fields.size() + 1) + " has a stray quote");
  }
}

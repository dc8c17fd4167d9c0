package org.doubler.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** A JSON object. A value that is no number, list or object is written as its text. */
final class Json {
  private final Map<String, Object> members = new LinkedHashMap<>();
  private boolean isOnOneLine;

  Json with(String key, Object value) {
    members.put(key, value);
    return this;
  }

  @Override
  public String toString() {
    return write(this, "\n");
  }

  /** Has it written on one line, which suits an object of a few numbers and texts. */
  Json onOneLine() {
    isOnOneLine = true;
    return this;
  }

  private static String write(Object value, String newLine) {
    String inner = newLine + "  ";
    if (value instanceof Json && ((Json) value).isOnOneLine) {
      return ((Json) value)
          .members.entrySet().stream()
              .map(member -> quote(member.getKey()) + ": " + write(member.getValue(), inner))
              .collect(joining(", ", "{", "}"));
    }
    if (value instanceof Json) {
      return ((Json) value)
          .members.entrySet().stream()
              .map(
                  member -> inner + quote(member.getKey()) + ": " + write(member.getValue(), inner))
              .collect(joining(",", "{", newLine + "}"));
    }
    if (value instanceof int[]) {
      return write(Arrays.stream((int[]) value).boxed().collect(toList()), newLine);
    }
    if (value instanceof Collection) {
      Collection<?> items = (Collection<?>) value;
      return items.stream().anyMatch(item -> item instanceof Json)
          ? items.stream()
              .map(i -> inner + write(i, inner))
              .collect(joining(",", "[", newLine + "]"))
          : items.stream().map(item -> write(item, inner)).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Double) {
      return Figures.exact((Double) value);
    }
    boolean isBare = value == null || value instanceof Number || value instanceof Boolean;
    return isBare ? String.valueOf(value) : quote(value.toString());
  }

  /** The result is ASCII, so no reader's idea of the character set matters. */
  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        quoted.append('\\').append(c);
      } else if (c == '\n') {
        quoted.append("\\n");
      } else if (c < ' ' || c > '~') {
        quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        quoted.append(c);
      }
    }
    return quoted.append('"').toString();
  }
}

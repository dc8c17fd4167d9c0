package org.doubler.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A Markdown table with a row for each figure, and a column for each size of run. */
final class Report {
  private final Map<String, List<String>> rows = new LinkedHashMap<>();

  /** A run takes minutes, so each figure is also shown as it comes. */
  void add(String figure, int decimals, double value) {
    String text = String.format(Locale.ROOT, "%,." + decimals + "f", value);
    rows.computeIfAbsent(figure, any -> new ArrayList<>()).add(text);
    System.err.println(figure + ": " + text);
  }

  /** The first figure heads the table. */
  void print() {
    boolean first = true;
    for (Map.Entry<String, List<String>> row : rows.entrySet()) {
      System.out.println("| " + row.getKey() + " | " + String.join(" | ", row.getValue()) + " |");
      if (first) {
        System.out.print("|---|");
        row.getValue().forEach(any -> System.out.print("--:|"));
        System.out.println();
      }
      first = false;
    }
  }
}

package org.doubler.experiments.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Cells of plain text, for Markdown or for a terminal. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  Table(String... header) {
    add(header);
  }

  void add(String... cells) {
    rows.add(Arrays.asList(cells));
  }

  boolean isEmpty() {
    return rows.size() == 1;
  }

  String markdown() {
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      lines.add(row.stream().map(Table::escape).collect(joining(" | ", "| ", " |\n")));
    }
    lines.add(1, "|" + repeat("---|", rows.get(0).size()) + "\n");
    return String.join("", lines);
  }

  String aligned() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(repeat(" ", widths[i] + 2 - row.get(i).length()));
      }
      text.append(line.toString().replaceFirst(" +$", "")).append('\n');
    }
    return text.toString();
  }

  private static String escape(String text) {
    return text.replaceAll("\\p{Cc}", " ").replaceAll("[\\\\`*_\\[\\]<>|&~$]", "\\\\$0");
  }

  private static String repeat(String text, int times) {
    return String.join("", Collections.nCopies(times, text));
  }
}

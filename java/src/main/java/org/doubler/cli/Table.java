package org.doubler.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Rows of text in aligned, indented columns. */
final class Table {
  private final String alignments;
  private final int[] widths;
  private final List<String[]> rows = new ArrayList<>();

  /** A letter for each column: {@code l} to align it left, or {@code r} to align it right. */
  Table(String alignments) {
    this.alignments = alignments;
    widths = new int[alignments.length()];
  }

  Table row(String... cells) {
    rows.add(cells);
    for (int column = 0; column < cells.length; column++) {
      widths[column] = Math.max(widths[column], cells[column].length());
    }
    return this;
  }

  @Override
  public String toString() {
    return rows.stream().map(this::line).collect(joining("\n"));
  }

  private String line(String[] cells) {
    StringBuilder line = new StringBuilder();
    for (int column = 0; column < cells.length; column++) {
      String side = alignments.charAt(column) == 'l' ? "-" : "";
      String format = "  %" + side + Math.max(1, widths[column]) + "s";
      line.append(String.format(Locale.ROOT, format, cells[column]));
    }
    return line.toString().replaceAll(" +$", "");
  }
}

package org.doubler.raid;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gives each row at most one column, and no column twice, so that the weights add up to the most.
 */
final class Assignment<C> {
  private final List<Map<C, Integer>> weights;
  private final List<C> columnOfRow = new ArrayList<>();
  private final Map<C, Integer> rowOfColumn = new HashMap<>();

  private Assignment(List<Map<C, Integer>> weights) {
    this.weights = weights;
  }

  /** The column of each row, or null. {@code weights} has the positive weights of each row. */
  static <C> List<C> best(List<Map<C, Integer>> weights) {
    Assignment<C> assignment = new Assignment<>(weights);
    for (int row = 0; row < weights.size(); row++) {
      assignment.columnOfRow.add(null);
      assignment.admit(row);
    }
    return assignment.columnOfRow;
  }

  /** Finds the most gainful chain of rows that each take the next one's column. */
  private void admit(int newRow) {
    Map<C, Integer> gain = new LinkedHashMap<>();
    Map<C, Integer> taker = new HashMap<>();
    Deque<Integer> displaced = new ArrayDeque<>(Collections.singleton(newRow));
    while (!displaced.isEmpty()) {
      int row = displaced.remove();
      int before = row == newRow ? 0 : gainOnEvicting(columnOfRow.get(row), gain);
      weights
          .get(row)
          .forEach(
              (column, weight) -> {
                if (before + weight > gain.getOrDefault(column, Integer.MIN_VALUE)) {
                  gain.put(column, before + weight);
                  taker.put(column, row);
                  Optional.ofNullable(rowOfColumn.get(column)).ifPresent(displaced::add);
                }
              });
    }
    C column =
        gain.keySet().stream()
            .filter(end -> gainOnEvicting(end, gain) > 0)
            .max(Comparator.comparingInt(end -> gainOnEvicting(end, gain)))
            .orElse(null);
    Optional.ofNullable(rowOfColumn.get(column))
        .ifPresent(evicted -> columnOfRow.set(evicted, null));
    while (column != null) {
      rowOfColumn.put(column, taker.get(column));
      column = columnOfRow.set(taker.get(column), column);
    }
  }

  /** For a chain that ends at {@code column}, whose present row, if any, goes without. */
  private int gainOnEvicting(C column, Map<C, Integer> gain) {
    Integer row = rowOfColumn.get(column);
    return gain.get(column) - (row == null ? 0 : weights.get(row).get(column));
  }
}

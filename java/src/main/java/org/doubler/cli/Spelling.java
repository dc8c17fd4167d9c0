package org.doubler.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the word that a user most likely meant. */
final class Spelling {
  private Spelling() {}

  /** A question that names the nearest of {@code known}, if any is near. */
  static Optional<String> suggestion(String word, List<String> known) {
    String typed = bare(word);
    return known.stream()
        .filter(name -> isNear(typed, bare(name)))
        .min(Comparator.comparingInt(name -> distance(typed, bare(name))))
        .map(name -> "Did you mean " + name + "?");
  }

  private static String bare(String word) {
    return word.replaceAll("^-+", "").toLowerCase(Locale.ROOT);
  }

  private static boolean isNear(String typed, String name) {
    boolean isPart = typed.length() > 2 && (name.contains(typed) || typed.contains(name));
    return isPart || distance(typed, name) <= Math.max(2, name.length() / 3);
  }

  /** The fewest insertions, deletions and replacements of a letter. */
  private static int distance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
        } else {
          int replaced = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
          edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}

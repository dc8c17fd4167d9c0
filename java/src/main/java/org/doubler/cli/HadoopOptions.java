package org.doubler.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * A command line, parted into Hadoop's generic options and the rest. They may stand anywhere, and
 * every command takes them, since wrapper scripts pass them to all.
 */
final class HadoopOptions {
  private static final List<String> NAMES =
      Arrays.asList(
          "-D", "-conf", "-fs", "-jt", "-files", "-libjars", "-archives", "-tokenCacheFile");

  private final List<String> options = new ArrayList<>();
  private final List<String> otherWords = new ArrayList<>();

  HadoopOptions(List<String> words) {
    Deque<String> rest = new ArrayDeque<>(words);
    while (!rest.isEmpty() && !rest.peek().equals(Arguments.END_OF_OPTIONS)) {
      String word = rest.pop();
      String[] parts = word.replaceFirst("^--", "-").split("=", 2);
      if (NAMES.contains(parts[0])) {
        if (parts.length == 1 && rest.isEmpty()) {
          throw new IllegalArgumentException(word + " needs a value");
        }
        options.add(parts[0]);
        options.add(parts.length == 1 ? rest.pop() : parts[1]);
      } else if (word.matches("(?s)-D.+=.*")) {
        options.add("-D");
        options.add(word.substring(2));
      } else {
        otherWords.add(word);
      }
    }
    otherWords.addAll(rest);
  }

  /** Each as a name and then a value. */
  List<String> options() {
    return options;
  }

  List<String> otherWords() {
    return otherWords;
  }
}

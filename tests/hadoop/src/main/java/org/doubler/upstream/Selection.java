package org.doubler.upstream;

import java.util.Arrays;
import java.util.List;

/** A suite, as {@code Class}, or some of its tests, as {@code Class#method+method}. */
final class Selection {
  final Suite suite;

  /** Empty for the whole suite. */
  final List<String> methods;

  private final String text;

  Selection(String text) {
    this.text = text;
    List<String> names = Arrays.asList(text.split("[#+]", -1));
    suite = Suite.named(names.get(0));
    methods = names.subList(1, names.size());
  }

  @Override
  public String toString() {
    return text;
  }
}

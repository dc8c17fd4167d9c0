package org.doubler.cli;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.doubler.control.FileReport.State;

/** The names of a file's states. */
final class States {
  static final Set<State> OF_FILES =
      Collections.unmodifiableSet(EnumSet.complementOf(EnumSet.of(State.UNKNOWN, State.FOLDER)));

  private States() {}

  /** Such as {@code too_new}, for JSON. */
  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Such as {@code too new}. */
  static String label(State state) {
    return key(state).replace('_', ' ');
  }

  static String choices() {
    return OF_FILES.stream().map(States::label).collect(joining(", "));
  }

  /** A list with commas. A name's words may be joined by a space, a dash or an underscore. */
  static Set<State> parse(String text) {
    Set<State> states = EnumSet.noneOf(State.class);
    for (String item : text.split(",", -1)) {
      String typed = item.trim().replaceAll("[-_ ]+", " ");
      states.add(
          OF_FILES.stream()
              .filter(state -> label(state).equalsIgnoreCase(typed))
              .findFirst()
              .orElseThrow(() -> new IllegalArgumentException("the states are " + choices())));
    }
    return states;
  }
}

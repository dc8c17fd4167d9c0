package org.doubler.cli;

import static java.util.stream.Collectors.toList;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A command's words, sorted by its {@link Usage} into operands and options. */
final class Arguments {
  static final String END_OF_OPTIONS = "--";
  private static final Pattern NUMBERS = Pattern.compile("[0-9,\\s][-0-9,\\s]*");
  private static final Pattern CODE = Pattern.compile("[A-Za-z\\s]*\\([0-9,\\s]*\\)\\s*");

  private final Usage usage;
  private final List<String> hadoopOptions;
  private final Map<Option, String> values = new HashMap<>();
  private final List<String> operands = new ArrayList<>();

  Arguments(Usage usage, List<String> words) {
    this(usage, words, Collections.emptyList());
  }

  Arguments(Usage usage, List<String> words, List<String> hadoopOptions) {
    this.usage = usage;
    this.hadoopOptions = hadoopOptions;
    Deque<String> rest = new ArrayDeque<>(words);
    while (!rest.isEmpty()) {
      String word = rest.pop();
      if (word.equals(END_OF_OPTIONS)) {
        operands.addAll(rest);
        rest.clear();
      } else if (word.startsWith("-")) {
        readOption(word, rest);
      } else {
        operands.add(word);
      }
    }
    if (usage.synopsis().contains("CODE")) {
      joinCodeName();
    }
    checkOperands();
  }

  static boolean mentions(List<String> words, Option option) {
    int end = words.indexOf(END_OF_OPTIONS);
    return words.stream().limit(end < 0 ? words.size() : end).anyMatch(option::isSpelledAs);
  }

  boolean has(Option option) {
    return values.containsKey(option);
  }

  /** The option's value or default. A parser says what it expects through its exception. */
  <T> T get(Option option, Function<String, T> parser) {
    String text = values.getOrDefault(option, option.defaultText);
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          option.name + " is \"" + text + "\", but " + e.getMessage());
    }
  }

  Optional<String> optionalOperand(int index) {
    return operands.stream().skip(index).findFirst();
  }

  List<String> operands() {
    return operands;
  }

  /** Each as a name and then a value. */
  List<String> hadoopOptions() {
    return hadoopOptions;
  }

  String operand(int index) {
    return operands.get(index);
  }

  Path path(int index) {
    return FileNames.toPath(operands.get(index));
  }

  void requireNotBoth(Option one, Option other) {
    if (has(one) && has(other)) {
      throw new IllegalArgumentException("give " + one.name + " or " + other.name + ", not both");
    }
  }

  private void readOption(String word, Deque<String> rest) {
    String[] parts = word.split("=", 2);
    Option option = find(parts[0]);
    if (!option.takesValue()) {
      if (parts.length > 1) {
        throw new IllegalArgumentException(option.name + " takes no value");
      }
      values.put(option, "");
      return;
    }
    if (parts.length == 1 && (rest.isEmpty() || rest.peek().startsWith("--"))) {
      throw new IllegalArgumentException(option.name + " needs a value. " + option.help);
    }
    StringBuilder value = new StringBuilder(parts.length > 1 ? parts[1] : rest.pop());
    while (option.isList && !rest.isEmpty() && NUMBERS.matcher(rest.peek()).matches()) {
      value.append(' ').append(rest.pop());
    }
    values.merge(
        option, value.toString(), (old, added) -> option.isList ? old + "," + added : added);
  }

  private Option find(String word) {
    for (Option option : usage.options()) {
      if (option.isSpelledAs(word)) {
        return option;
      }
    }
    List<String> names = usage.options().stream().map(option -> option.name).collect(toList());
    names.add(Option.HELP.name);
    String advice = Spelling.suggestion(word, names).orElse("See " + usage.name() + " --help");
    throw new IllegalArgumentException(usage.name() + " has no option " + word + ". " + advice);
  }

  /** The shell splits {@code DRC\(9, 6, 3\)} into three words. */
  private void joinCodeName() {
    for (int words = 1; words <= operands.size(); words++) {
      String joined = String.join(" ", operands.subList(0, words));
      if (CODE.matcher(joined).matches()) {
        operands.subList(0, words).clear();
        operands.add(0, joined);
        return;
      }
    }
  }

  private void checkOperands() {
    List<String> expected = usage.operands();
    String problem = null;
    if (operands.size() > expected.size() && !usage.synopsis().endsWith("...")) {
      problem = "\"" + operands.get(expected.size()) + "\" is one argument too many";
    } else if (operands.size() < expected.size()
        && !expected.get(operands.size()).startsWith("[")) {
      problem = expected.get(operands.size()).replace("...", "") + " is missing";
    }
    if (problem != null) {
      String hint = usage.synopsis().contains("CODE") ? ", with a CODE such as 'DRC(9,6,3)'" : "";
      throw new IllegalArgumentException(problem + ": write " + usage.synopsis() + hint);
    }
  }
}

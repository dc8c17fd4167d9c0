package org.doubler.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a command takes. Both its parser and its help come from this, so they cannot differ. */
final class Usage {
  static final String PROGRAM = "java -jar doubler.jar";

  private final String name;
  private final String summary;
  private final List<String> operands = new ArrayList<>();
  private final List<Option> options = new ArrayList<>();
  private final List<String> details = new ArrayList<>();
  private final List<String> examples = new ArrayList<>();

  Usage(String name, String summary) {
    this.name = name;
    this.summary = summary;
  }

  /** An operand in square brackets may be left out. */
  Usage withOperands(String... names) {
    operands.addAll(Arrays.asList(names));
    return this;
  }

  Usage withOptions(Option... more) {
    options.addAll(Arrays.asList(more));
    return this;
  }

  Usage withDetails(String... lines) {
    details.addAll(Arrays.asList(lines));
    return this;
  }

  Usage withExample(String arguments) {
    examples.add("  " + PROGRAM + " " + name + " " + arguments);
    return this;
  }

  String name() {
    return name;
  }

  String summary() {
    return summary;
  }

  List<String> operands() {
    return operands;
  }

  List<Option> options() {
    return options;
  }

  String synopsis() {
    return name + " " + String.join(" ", operands);
  }

  String help() {
    Table table = new Table("ll");
    for (Option option : options) {
      table.row(
          option.name + (option.takesValue() ? " " + option.placeholder : ""),
          option.help + (option.defaultText == null ? "" : " Default: " + option.defaultText));
    }
    return String.join(
        "\n\n",
        "Usage: " + PROGRAM + " " + synopsis() + " [OPTIONS]",
        summary + "\n" + String.join("\n", details),
        "Options:\n" + table,
        "Example:\n" + String.join("\n", examples));
  }
}

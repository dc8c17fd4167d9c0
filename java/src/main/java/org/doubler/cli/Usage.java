package org.doubler.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a command takes. Both its parser and its help come from this, so they cannot differ. */
final class Usage {
  /** The shell profile says so, and then examples show what the user types. */
  private static final boolean IS_SUBCOMMAND = Boolean.getBoolean("doubler.profile");

  static final String PROGRAM = IS_SUBCOMMAND ? "hdfs doubler" : "java -jar doubler.jar";
  static final String HADOOP_PROGRAM = IS_SUBCOMMAND ? PROGRAM : "hadoop jar doubler.jar";

  private final String name;
  private final String summary;
  private final List<String> operands = new ArrayList<>();
  private final List<Option> options = new ArrayList<>();
  private final List<String> details = new ArrayList<>();
  private final List<String> examples = new ArrayList<>();
  private boolean needsCluster;

  Usage(String name, String summary) {
    this.name = name;
    this.summary = summary;
  }

  /** An operand in square brackets may be left out. */
  Usage withOperands(String... names) {
    operands.addAll(Arrays.asList(names));
    return this;
  }

  /** For a command that takes paths in HDFS. */
  Usage onCluster() {
    needsCluster = true;
    return withOperands("PATH...");
  }

  /** For a command that takes paths in HDFS, and else all of the default one. */
  Usage onClusterOrPaths() {
    needsCluster = true;
    return withOperands("[PATH]...");
  }

  /** For a command that takes file systems, and else the default one. */
  Usage onWholeClusters() {
    needsCluster = true;
    return withOperands("[URI]...");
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
    examples.add(name + " " + arguments);
    return this;
  }

  String name() {
    return name;
  }

  boolean needsCluster() {
    return needsCluster;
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
    List<String> lines = new ArrayList<>(details);
    if (needsCluster) {
      lines.add(
          synopsis().contains("PATH")
              ? "A PATH is a file, a folder with all below it, or a glob, as for hadoop fs."
              : "A URI names an HDFS. The default is fs.defaultFS.");
      table.row("-conf FILE", "Read Hadoop's settings from this file too.");
      table.row("-D KEY=VALUE", "Set one of Hadoop's settings.");
      table.row("-fs URI", "Use this HDFS in place of fs.defaultFS.");
    }
    String program = needsCluster ? HADOOP_PROGRAM : PROGRAM;
    return String.join(
        "\n\n",
        "Usage: " + program + " " + synopsis() + " [OPTIONS]",
        summary + "\n" + String.join("\n", lines),
        "Options:\n" + table,
        "Example:"
            + examples.stream().map(line -> "\n  " + program + " " + line).collect(joining()));
  }
}

package org.doubler.cli;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.doubler.engine.Library;

/**
 * {@code java -jar doubler.jar} and {@code hadoop jar doubler.jar}: finds a command and runs it.
 */
public final class Main {
  private static final List<Command> COMMANDS =
      Arrays.asList(
          new CodesCommand(),
          new PlanCommand(),
          new MttdlCommand(),
          new EncodeCommand(),
          new RepairCommand(),
          new DecodeCommand());

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(FileNames.recovered(args), Terminal.standard()).number());
  }

  static Exit run(List<String> words, Terminal terminal) {
    try {
      dispatch(Arguments.withoutHadoopOptions(words), terminal);
      terminal.requireWritten();
      return Exit.SUCCESS;
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      terminal.error(Failures.describe(e));
      return Failures.exitFor(e);
    }
  }

  private static void dispatch(List<String> words, Terminal terminal) throws IOException {
    if (words.isEmpty()) {
      terminal.print(overview());
      throw new IllegalArgumentException("name a command");
    }
    List<String> rest = words.subList(1, words.size());
    String first = words.get(0);
    if (first.equals("help") || Option.HELP.isSpelledAs(first)) {
      boolean namesCommand = !rest.isEmpty() && !rest.get(0).startsWith("-");
      terminal.print(namesCommand ? find(rest.get(0)).usage().help() : overview());
    } else if (first.equals("version") || Option.VERSION.isSpelledAs(first)) {
      printVersion(terminal);
    } else {
      runCommand(find(first), rest, terminal);
    }
  }

  private static void runCommand(Command command, List<String> words, Terminal terminal)
      throws IOException {
    if (Arguments.mentions(words, Option.HELP)) {
      terminal.print(command.usage().help());
    } else if (Arguments.mentions(words, Option.VERSION)) {
      printVersion(terminal);
    } else {
      command.run(new Arguments(command.usage(), words), terminal);
    }
  }

  private static Command find(String name) {
    List<String> names = COMMANDS.stream().map(c -> c.usage().name()).collect(toList());
    int index = names.indexOf(name.toLowerCase(Locale.ROOT));
    if (index < 0) {
      String advice =
          Spelling.suggestion(name, names).orElse("Start with one of " + String.join(", ", names));
      throw new IllegalArgumentException("there is no command \"" + name + "\". " + advice);
    }
    return COMMANDS.get(index);
  }

  private static void printVersion(Terminal terminal) throws IOException {
    terminal.print("DoubleR " + Library.jarVersion() + " (kernel: " + Library.kernel() + ")");
  }

  private static String overview() {
    Table commands = new Table("ll");
    COMMANDS.forEach(command -> commands.row(command.usage().name(), command.usage().summary()));
    Table exits = new Table("ll");
    for (Exit exit : Exit.values()) {
      exits.row(Integer.toString(exit.number()), exit.meaning());
    }
    return String.join(
        "\n",
        "DoubleR: erasure codes whose repairs spare the links between racks.",
        "",
        "Usage: " + Usage.PROGRAM + " COMMAND [ARGUMENTS]",
        "       hadoop jar doubler.jar COMMAND [ARGUMENTS]",
        "",
        "Commands, each with its own --help:",
        commands.toString(),
        "",
        "Exit codes:",
        exits.toString(),
        "",
        "Example:",
        "  " + Usage.PROGRAM + " plan 'DRC(9,6,3)' --lost 0");
  }
}

package org.doubler.cli;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.OutputStream;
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
          new DecodeCommand(),
          new ReportCommand(),
          new RegroupCommand(),
          ActionCommand.raid(),
          ActionCommand.unraid(),
          new FsckCommand(),
          ActionCommand.verify(),
          ActionCommand.scrub(),
          ActionCommand.fix(),
          new StatusCommand(),
          new DoctorCommand(),
          SwitchCommand.pause(),
          SwitchCommand.resume());

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(FileNames.recovered(args), Terminal.standard()).number());
  }

  /** Runs a command inside the caller's JVM, and returns its exit code. */
  public static int run(List<String> words, OutputStream out, OutputStream err) {
    return run(words, new Terminal(out, err, false)).number();
  }

  static Exit run(List<String> words, Terminal terminal) {
    try {
      Exit exit = dispatch(new HadoopOptions(words), terminal);
      terminal.requireWritten();
      return exit;
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      terminal.error(Failures.describe(e));
      return Failures.exitFor(e);
    }
  }

  private static Exit dispatch(HadoopOptions line, Terminal terminal) throws IOException {
    List<String> words = line.otherWords();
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
      return runCommand(find(first), rest, line.options(), terminal);
    }
    return Exit.SUCCESS;
  }

  private static Exit runCommand(
      Command command, List<String> words, List<String> hadoopOptions, Terminal terminal)
      throws IOException {
    if (Arguments.mentions(words, Option.HELP)) {
      terminal.print(command.usage().help());
    } else if (Arguments.mentions(words, Option.VERSION)) {
      printVersion(terminal);
    } else {
      return command.run(new Arguments(command.usage(), words, hadoopOptions), terminal);
    }
    return Exit.SUCCESS;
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
    Table local = new Table("ll");
    Table onCluster = new Table("ll");
    for (Command command : COMMANDS) {
      Usage usage = command.usage();
      (usage.needsCluster() ? onCluster : local).row(usage.name(), usage.summary());
    }
    Table exits = new Table("ll");
    for (Exit exit : Exit.values()) {
      exits.row(Integer.toString(exit.number()), exit.meaning());
    }
    return String.join(
        "\n",
        "DoubleR: erasure codes whose repairs spare the links between racks.",
        "",
        "Usage: " + Usage.PROGRAM + " COMMAND [ARGUMENTS]",
        "       " + Usage.HADOOP_PROGRAM + " COMMAND [ARGUMENTS]",
        "",
        "Commands, each with its own --help:",
        local.toString(),
        "",
        "For a cluster, through hadoop jar:",
        onCluster.toString(),
        "",
        "Exit codes:",
        exits.toString(),
        "",
        "Example:",
        "  " + Usage.PROGRAM + " plan 'DRC(9,6,3)' --lost 0");
  }
}

package org.doubler.cli;

import java.util.List;
import java.util.Optional;
import org.doubler.engine.Choice;
import org.doubler.engine.Needs;
import org.doubler.engine.Rates;
import org.doubler.engine.Survey;

/** Lists the codes that fit a cluster, and says how to turn the best one on. */
final class CodesCommand implements Command {
  private static final int USUAL_NODES_IN_RACK = 4;

  private static final Option RACKS = Option.valued("racks", "N", "3", "Racks in the cluster.");
  private static final Option NODES =
      Option.valued(
          "nodes",
          "N",
          null,
          "DataNodes in all. Default: " + USUAL_NODES_IN_RACK + " in each rack");
  private static final Option FAILURES =
      Option.valued("failures", "N", "3", "Nodes that may fail at once.");
  private static final Option RACK_FAILURES =
      Option.valued("rack-failures", "N", "1", "Racks that may fail at once.");
  private static final Option MAX_STORAGE =
      Option.valued("max-storage", "X", "1.5", "Most bytes to store for each byte of data.");
  private static final Option MAX_BLOCKS =
      Option.valued("max-blocks", "N", "16", "Widest stripe to consider.");
  private static final Option ALL = Option.flag("all", "List every code that fits.");

  @Override
  public Usage usage() {
    return new Usage("codes", "Compare the codes that fit a cluster, and recommend one.")
        .withDetails(
            "It recommends the least cross-rack traffic within --max-storage.",
            "Name a CODE, or a policy such as RS-6-3, to get its costs and settings alone.")
        .withOperands("[CODE]")
        .withOptions(RACKS, NODES, FAILURES, RACK_FAILURES, MAX_STORAGE, MAX_BLOCKS, ALL)
        .withOptions(RateOptions.all())
        .withOptions(Option.JSON)
        .withExample("--racks 6 --nodes 30 --failures 3")
        .withExample("RS-6-3 --racks 6 --nodes 30");
  }

  @Override
  public Exit run(Arguments arguments, Terminal terminal) {
    Needs needs = needs(arguments);
    Rates rates = RateOptions.read(arguments);
    Optional<String> named = arguments.optionalOperand(0);
    List<Choice> choices;
    if (named.isPresent()) {
      choices = Survey.only(named.get(), needs, rates);
    } else {
      choices = arguments.has(ALL) ? Survey.all(needs, rates) : Survey.shortlist(needs, rates);
    }
    SurveyReport report = new SurveyReport(needs, rates, choices);
    terminal.print(arguments.has(Option.JSON) ? report.json() : report.text(!named.isPresent()));
    return Exit.SUCCESS;
  }

  private static Needs needs(Arguments arguments) {
    int racks = arguments.get(RACKS, Values::count);
    int usualNodes = (int) Math.min(Integer.MAX_VALUE, (long) racks * USUAL_NODES_IN_RACK);
    return new Needs(racks, arguments.has(NODES) ? arguments.get(NODES, Values::count) : usualNodes)
        .surviving(
            arguments.get(FAILURES, Values::count), arguments.get(RACK_FAILURES, Values::count))
        .within(
            arguments.get(MAX_BLOCKS, Values::count), arguments.get(MAX_STORAGE, Values::number));
  }
}

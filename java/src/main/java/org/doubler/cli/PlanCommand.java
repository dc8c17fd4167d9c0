package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.doubler.engine.Code;
import org.doubler.folders.PartialFile;

/** Shows who reads what, and sends what to whom, to rebuild some blocks. */
final class PlanCommand implements Command {
  private static final Option LOST =
      Option.list("lost", "BLOCKS", "0", "The lost blocks, from 0, such as 4 or 0,5 or 0-2.");
  private static final Option SVG =
      Option.valued("svg", "FILE", null, "Also draw the plan in FILE.");
  private static final Option FORCE = Option.flag("force", "Overwrite FILE.");

  @Override
  public Usage usage() {
    return new Usage("plan", "Show who reads what and sends what to whom in a repair.")
        .withDetails("Node i holds block i. A lost block is rebuilt on a target in its own rack.")
        .withOperands("CODE")
        .withOptions(LOST, Option.REPAIR, SVG, FORCE, Option.JSON)
        .withExample("'DRC(9,6,3)' --lost 0 --svg plan.svg")
        .withExample("'RS(9,6,3)' --lost 0,4 --repair direct");
  }

  @Override
  public Exit run(Arguments arguments, Terminal terminal) throws IOException {
    Code code = Code.named(arguments.operand(0));
    Set<Integer> lost = arguments.get(LOST, text -> Values.blocks(text, code.n()));
    PlanReport report = new PlanReport(code, lost, arguments.get(Option.REPAIR, Values::method));
    if (arguments.has(SVG)) {
      Path file = FileNames.toPath(arguments.get(SVG, name -> name));
      try (PartialFile picture = PartialFile.forOutput(file, arguments.has(FORCE))) {
        picture.write(0, UTF_8.encode(report.svg()));
        picture.publish(arguments.has(FORCE));
      }
    }
    terminal.print(arguments.has(Option.JSON) ? report.json() : report.text());
    return Exit.SUCCESS;
  }
}

package org.doubler.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.doubler.engine.Method;
import org.doubler.folders.FolderRepair;
import org.doubler.folders.Inspection;
import org.doubler.folders.Progress;

/** Puts back the lost blocks of a stripe in local folders. */
final class RepairCommand implements Command {
  private static final Option DRY_RUN = Option.flag("dry-run", "Only say which blocks are lost.");
  private static final Option FORCE =
      Option.flag("force", "Overwrite a block of another file, instead of renaming it.");

  @Override
  public Usage usage() {
    return new Usage("repair", "Rebuild the missing and damaged blocks in DIR.")
        .withDetails("It runs the layered plan, and counts the bytes that would cross racks.")
        .withOperands("DIR")
        .withOptions(Option.REPAIR, DRY_RUN, FORCE, ProgressLine.QUIET, Option.JSON)
        .withExample("stripe");
  }

  @Override
  public Exit run(Arguments arguments, Terminal terminal) throws IOException {
    Method method = arguments.get(Option.REPAIR, Values::method);
    Progress progress = new ProgressLine(arguments, terminal);
    Inspection stripe = Inspection.of(arguments.path(0), progress);
    StripeReport report = new StripeReport(arguments.operand(0), stripe);
    if (!arguments.has(DRY_RUN)) {
      FolderRepair repair = FolderRepair.run(stripe, method, arguments.has(FORCE), progress);
      Set<Integer> rebuilt = stripe.losses().keySet();
      report.addRebuild(rebuilt, repair.traffic());
      report.add("set_aside", repair.setAside());
      for (Path path : repair.setAside()) {
        report.addLine("What was in a block's place is now " + path + ".");
      }
    }
    terminal.print(arguments.has(Option.JSON) ? report.json() : report.text());
    return Exit.SUCCESS;
  }
}

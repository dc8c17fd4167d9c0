package org.doubler.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.doubler.engine.Method;
import org.doubler.folders.FileDecoder;
import org.doubler.folders.Inspection;
import org.doubler.folders.PartialFile;
import org.doubler.folders.Progress;
import org.doubler.folders.Traffic;

/** Gives back the file that a stripe in local folders holds. */
final class DecodeCommand implements Command {
  private static final Option FORCE = Option.flag("force", "Overwrite FILE.");

  @Override
  public Usage usage() {
    return new Usage("decode", "Write the file that DIR holds, even if blocks are lost.")
        .withDetails("Lost data blocks are rebuilt on the way. DIR is not changed.")
        .withOperands("DIR", "FILE")
        .withOptions(Option.REPAIR, FORCE, ProgressLine.QUIET, Option.JSON)
        .withExample("stripe photos-again.tar");
  }

  @Override
  public Exit run(Arguments arguments, Terminal terminal) throws IOException {
    Method method = arguments.get(Option.REPAIR, Values::method);
    Progress progress = new ProgressLine(arguments, terminal);
    Path root = arguments.path(0);
    boolean force = arguments.has(FORCE);
    try (PartialFile output = FileDecoder.startOutput(root, arguments.path(1), force)) {
      Inspection stripe = Inspection.of(root, progress);
      Traffic traffic = FileDecoder.decode(stripe, method, output, progress);
      output.publish(force);

      StripeReport report = new StripeReport(arguments.operand(0), stripe);
      report.addRebuild(stripe.lostData(), traffic);
      report.add("file", arguments.operand(1));
      report.addLine(
          "Wrote " + arguments.operand(1) + ", which matches the checksums from encoding.");
      terminal.print(arguments.has(Option.JSON) ? report.json() : report.text());
    }
    return Exit.SUCCESS;
  }
}

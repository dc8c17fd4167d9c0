package org.doubler.cli;

import java.io.IOException;
import org.doubler.engine.Code;
import org.doubler.folders.Encoding;
import org.doubler.folders.FileEncoder;

/** Turns a local file into a stripe in local folders. */
final class EncodeCommand implements Command {
  private static final Option STRIP =
      Option.valued("strip", "SIZE", "256K", "Bytes that go to one block before the next.");
  private static final Option FORCE = Option.flag("force", "Replace the blocks that DIR holds.");

  @Override
  public Usage usage() {
    return new Usage("encode", "Encode a local file as blocks in DIR/rack0, DIR/rack1, ...")
        .withDetails("Then delete a block or a rack, and try repair or decode.")
        .withOperands("CODE", "FILE", "DIR")
        .withOptions(STRIP, FORCE, ProgressLine.QUIET, Option.JSON)
        .withExample("'DRC(9,6,3)' photos.tar stripe");
  }

  @Override
  public Exit run(Arguments arguments, Terminal terminal) throws IOException {
    Code code = Code.named(arguments.operand(0));
    FileEncoder encoder = arguments.get(STRIP, text -> new FileEncoder(code, Values.size(text)));
    Encoding encoding =
        encoder.encode(
            arguments.path(1),
            arguments.path(2),
            arguments.has(FORCE),
            new ProgressLine(arguments, terminal));
    if (arguments.has(Option.JSON)) {
      terminal.print(
          StripeReport.json(arguments.operand(2), encoding).with("file", arguments.operand(1)));
    } else {
      terminal.print(StripeReport.summary(arguments.operand(2), encoding));
    }
    return Exit.SUCCESS;
  }
}

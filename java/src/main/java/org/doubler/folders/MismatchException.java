package org.doubler.folders;

import java.io.IOException;
import java.nio.file.Path;

/** Blocks that passed inspection gave bytes other than those that were encoded. */
final class MismatchException extends IOException {
  private static final long serialVersionUID = 1;

  MismatchException(Path block) {
    super(
        "the bytes for "
            + block
            + " do not match the checksum from encoding, so nothing was written."
            + " If a block changed during the run, run it again");
  }
}

package org.doubler.cli;

import java.io.IOException;

/**
 * One command. It reports a failure by throwing, and a user's mistake as {@link
 * IllegalArgumentException}. Making one must not need Hadoop, since the list is made at every
 * start.
 */
interface Command {
  Usage usage();

  /** Returns other than success only if it has said why. */
  Exit run(Arguments arguments, Terminal terminal) throws IOException;
}

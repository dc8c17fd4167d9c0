package org.doubler.shell;

import java.io.IOException;

/** Hears a command's results as they come. */
public interface Listener {
  /** Called once for each file, and for each other path that has something wrong with it. */
  void found(Finding finding) throws IOException;

  void advanced(Standing standing);

  void awaitingNameNode(String reason);
}

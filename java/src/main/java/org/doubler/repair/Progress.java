package org.doubler.repair;

import java.io.IOException;

/** Is told that the work goes on, and cancels it by throwing. */
public interface Progress {
  void advanced() throws IOException;
}

package org.doubler.engine;

import java.io.IOException;

/** Too few blocks of a stripe are left to rebuild the rest. */
public final class UnrecoverableException extends IOException {
  private static final long serialVersionUID = 1;

  public UnrecoverableException(String message) {
    super(message);
  }
}

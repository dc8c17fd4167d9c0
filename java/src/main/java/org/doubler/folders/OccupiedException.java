package org.doubler.folders;

import java.io.IOException;

/** Going on would overwrite something, and the caller did not ask for that. */
public final class OccupiedException extends IOException {
  private static final long serialVersionUID = 1;

  OccupiedException(String message) {
    super(message);
  }
}

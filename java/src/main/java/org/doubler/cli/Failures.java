package org.doubler.cli;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import org.doubler.engine.UnrecoverableException;
import org.doubler.folders.OccupiedException;

/** What a user is told of an exception. */
final class Failures {
  private Failures() {}

  static Exit exitFor(Throwable failure) {
    if (failure instanceof UnrecoverableException) {
      return Exit.DATA_LOST;
    }
    return failure instanceof IllegalArgumentException ? Exit.MISTAKE : Exit.FAILED;
  }

  static String describe(Throwable failure) {
    String message = failure.getMessage();
    if (failure instanceof UncheckedIOException) {
      return describe(failure.getCause());
    }
    if (failure instanceof OccupiedException) {
      return message + ": add --force to overwrite";
    }
    // The messages of these three hold only a path.
    if (failure instanceof NoSuchFileException) {
      return message + " does not exist";
    }
    if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return message + " is in the way";
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory: give Java more, as with -Xmx512m";
    }
    return message == null || failure instanceof Error ? failure.toString() : message;
  }
}

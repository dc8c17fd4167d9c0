package org.doubler.shell;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.net.ConnectException;
import java.net.UnknownHostException;

/** Hadoop's exceptions in a few words. Their messages may hold a stack trace, or a wiki's link. */
final class Reasons {
  private Reasons() {}

  static String of(Throwable failure) {
    if (failure instanceof FileNotFoundException) {
      return "no such file or folder";
    }
    if (failure instanceof ConnectException) {
      return "the connection was refused";
    }
    if (failure instanceof EOFException) {
      return "the connection was closed";
    }
    if (failure instanceof UnknownHostException) {
      return "no such host or nameservice";
    }
    String message = failure.getMessage() == null ? failure.toString() : failure.getMessage();
    return message.split("\n\tat |; For more details see", 2)[0].trim();
  }
}

package org.doubler.chaos;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.doubler.lab.Await;

/** What a campaign found wrong. It is no exception, so that no retry can swallow it. */
final class Finding extends AssertionError {
  private static final long serialVersionUID = 1;

  enum Kind {
    /** A read, a replica or a parity block differs from what was written. */
    WRONG_BYTES,
    /** The namespace lacks a file, has one too many, or gives one the wrong length. */
    WRONG_FILES,
    /** A client with DoubleR could not read a file, while the faults were within tolerance. */
    UNREADABLE,
    /** A block was left with one replica and no stripe. */
    EXPOSED,
    /** A repair, a move or a file operation never ended. */
    STUCK,
    /** A client threw an unchecked exception from DoubleR's code. */
    CRASH
  }

  Finding(Kind kind, String detail) {
    super(kind + ": " + detail);
  }

  private Finding(String message, Finding cause) {
    super(message, cause);
  }

  /** Waits until {@code obstacle} names nothing. If the lab's patience ends first, that is one. */
  static void unlessClear(Kind kind, String goal, Await.Probe<Optional<String>> obstacle) {
    try {
      Await.untilClear(
          goal,
          () -> {
            try {
              return obstacle.ask();
            } catch (IOException notNow) {
              return Optional.of(notNow.toString());
            }
          });
    } catch (IOException e) {
      throw new Finding(kind, e.getMessage());
    }
  }

  static void unlessSame(String what, byte[] expected, byte[] found) {
    if (Arrays.equals(expected, found)) {
      return;
    }
    if (expected.length != found.length) {
      throw new Finding(
          Kind.WRONG_BYTES, what + " has " + found.length + " bytes, and not " + expected.length);
    }
    int[] wrong =
        IntStream.range(0, found.length).filter(at -> expected[at] != found[at]).toArray();
    throw new Finding(
        Kind.WRONG_BYTES,
        what
            + " is wrong in "
            + wrong.length
            + " of "
            + found.length
            + " bytes, from byte "
            + wrong[0]
            + " on");
  }

  /** The same finding, with something that may explain it. */
  Finding with(String hint) {
    return new Finding(getMessage() + ". Meanwhile, " + hint, this);
  }
}

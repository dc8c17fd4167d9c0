package org.doubler.chaos;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.util.StringUtils;

/** Repeats what a client does until it works, as an application would, and counts the failures. */
final class Attempts {
  /** It must be safe to repeat, however far it got. */
  interface Attempt {
    void run() throws IOException;
  }

  private final Journal journal;
  private final Tally tally;

  Attempts(Journal journal, Tally tally) {
    this.journal = journal;
    this.tally = tally;
  }

  /** {@code what} is for the journal, and begins with a word for the tally. */
  void repeat(Finding.Kind ifNever, String what, Attempt attempt) {
    Finding.unlessClear(ifNever, what, () -> once(what, attempt));
  }

  /** Gives the failure, if there was one. */
  Optional<String> once(String what, Attempt attempt) {
    try {
      attempt.run();
      return Optional.empty();
    } catch (IOException | RuntimeException e) {
      if (e instanceof RuntimeException && isDoubleRs(e)) {
        throw new Finding(Finding.Kind.CRASH, what + ": " + StringUtils.stringifyException(e));
      }
      String failure = Tally.describe(e).split("\n|; locatedBlocks", 2)[0];
      journal.note(Thread.currentThread().getName() + " failed at " + what + ": " + failure);
      tally.add(
          Tally.Section.FAILED_ATTEMPTS,
          what.split(" /", 2)[0] + ": " + e.getClass().getSimpleName(),
          1);
      return Optional.of(failure);
    }
  }

  private static boolean isDoubleRs(Exception e) {
    return Stream.of(e.getStackTrace())
        .map(StackTraceElement::getClassName)
        .filter(name -> name.startsWith("org."))
        .limit(1)
        .anyMatch(
            name -> name.startsWith("org.doubler.") && !name.startsWith("org.doubler.chaos."));
  }
}

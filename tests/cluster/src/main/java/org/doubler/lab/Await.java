package org.doubler.lab;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;

/** Waits on conditions. The limit only ends a hang, so it is far above any honest wait. */
public final class Await {
  static final int LIMIT_SECONDS = Integer.getInteger("lab.patience", 180);
  private static final long POLL_MILLIS = 100;

  private Await() {}

  /** A question about the cluster. */
  public interface Probe<T> {
    T ask() throws IOException;
  }

  public static void until(String goal, Probe<Boolean> reached) throws IOException {
    untilClear(goal, () -> reached.ask() ? Optional.empty() : Optional.of("it never happened"));
  }

  /** Waits until {@code obstacle} names nothing. If it never does, its last answer is the error. */
  public static void untilClear(String goal, Probe<Optional<String>> obstacle) throws IOException {
    long start = System.nanoTime();
    for (Optional<String> found = obstacle.ask(); found.isPresent(); found = obstacle.ask()) {
      if (System.nanoTime() - start > SECONDS.toNanos(LIMIT_SECONDS)) {
        throw new IOException(
            String.format("Waited %d s for %s, but %s", LIMIT_SECONDS, goal, found.get()));
      }
      pause(POLL_MILLIS);
    }
  }

  static void pause(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("Interrupted while waiting for the cluster");
  }
}

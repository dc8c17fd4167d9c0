package org.doubler.shell;

import java.io.InterruptedIOException;
import java.util.concurrent.TimeUnit;

/** Time that only moves forward, and the way to let some pass. */
public interface Clock {
  Clock SYSTEM =
      new Clock() {
        @Override
        public long nowMillis() {
          return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
        }

        @Override
        public void pause(long millis) throws InterruptedIOException {
          try {
            Thread.sleep(millis);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting");
          }
        }
      };

  long nowMillis();

  void pause(long millis) throws InterruptedIOException;
}

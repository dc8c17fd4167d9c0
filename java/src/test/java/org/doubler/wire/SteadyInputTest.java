package org.doubler.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SteadyInputTest {
  private static final int TIMEOUT_MILLIS = 1000;
  private static final int PIECE_BYTES = 1024;

  private final AtomicLong clockNanos = new AtomicLong();

  private SteadyInput sourceOf(long bytesPerTimeout) {
    InputStream source =
        new ByteArrayInputStream(new byte[4 * SteadyInput.QUOTA_BYTES]) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            clockNanos.addAndGet(TIMEOUT_MILLIS * 1_000_000L * length / bytesPerTimeout);
            return super.read(into, offset, length);
          }
        };
    return new SteadyInput(source, TIMEOUT_MILLIS, clockNanos::get);
  }

  private long drain(InputStream in, long pauseNanos) throws IOException {
    long total = 0;
    for (int bytes;
        (bytes = in.read(new byte[PIECE_BYTES])) >= 0;
        clockNanos.addAndGet(pauseNanos)) {
      total += bytes;
    }
    return total;
  }

  @Test
  void aTrickleTimesOut() {
    assertThrows(
        SocketTimeoutException.class, () -> drain(sourceOf(SteadyInput.QUOTA_BYTES * 9 / 10), 0));
  }

  @Test
  void aSourceThatKeepsUpIsNotBlamedForASlowReader() throws IOException {
    assertEquals(
        4 * SteadyInput.QUOTA_BYTES,
        drain(sourceOf(SteadyInput.QUOTA_BYTES * 11 / 10), 60_000_000_000L));
  }
}

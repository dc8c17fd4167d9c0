package org.doubler.wire;

import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Times out on a trickle, which a socket's own timeout lets pass. Only time spent in a read counts,
 * so a slow reader never blames its source.
 */
final class SteadyInput extends InputStream implements ReadableByteChannel {
  /** So much must come for each timeout's worth of waiting. */
  static final int QUOTA_BYTES = 256 << 10;

  private final ReadableByteChannel in;
  private final int timeoutMillis;
  private final LongSupplier clockNanos;
  private long waitedNanos;
  private long receivedBytes;

  SteadyInput(InputStream in, int timeoutMillis, LongSupplier clockNanos) {
    this.in = Frames.channelOf(in);
    this.timeoutMillis = timeoutMillis;
    this.clockNanos = clockNanos;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (waitedNanos > TimeUnit.MILLISECONDS.toNanos(timeoutMillis)) {
      throw new SocketTimeoutException(
          "only " + receivedBytes + " bytes came in " + timeoutMillis + " ms");
    }
    long began = clockNanos.getAsLong();
    int bytes = in.read(into);
    waitedNanos += clockNanos.getAsLong() - began;
    receivedBytes += Math.max(0, bytes);
    if (receivedBytes >= QUOTA_BYTES) {
      receivedBytes = 0;
      waitedNanos = 0;
    }
    return bytes;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return read(ByteBuffer.wrap(into, offset, length));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public boolean isOpen() {
    return in.isOpen();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

package org.doubler.wire;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import org.apache.hadoop.util.Time;

/**
 * The memory and the time that an agent gives to requests before it has seen their tokens. Each of
 * a DataNode's thousands of connections may claim the largest size, or send a byte now and then.
 */
public final class Reception {
  /** Any request of Hadoop's own layout is smaller, so large ones cannot keep those out. */
  static final int SMALL_REQUEST_BYTES = 16 << 10;

  /** Parsed and forwarded, a request takes several times its size. */
  private static final int HEAP_SHARE = 64;

  private final int roomBytes;
  private final Semaphore room;
  private final int timeoutMillis;
  private final LongSupplier clockMillis;

  /** A request must arrive within the given time of its first bytes. */
  public Reception(int timeoutMillis) {
    this(Runtime.getRuntime().maxMemory(), timeoutMillis, Time::monotonicNow);
  }

  Reception(long heapBytes, int timeoutMillis, LongSupplier clockMillis) {
    roomBytes =
        (int) Math.max(Protocol.MAX_MESSAGE_BYTES, Math.min(1 << 30, heapBytes / HEAP_SHARE));
    room = new Semaphore(roomBytes);
    this.timeoutMillis = timeoutMillis;
    this.clockMillis = clockMillis;
  }

  /** A stream for one request, which begins now. The socket's timeout ends only a silence. */
  InputStream timed(InputStream connection) {
    long beganMillis = clockMillis.getAsLong();
    return new FilterInputStream(connection) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        if (clockMillis.getAsLong() - beganMillis > timeoutMillis) {
          throw new SocketTimeoutException(
              "a request took over " + timeoutMillis + " ms to arrive");
        }
        return in.read(buffer, offset, length);
      }
    };
  }

  /** Holds room for the frame that has begun, until the result is closed. */
  Closeable makeRoom(Frames frames) throws IOException {
    int bytes = frames.messageBytes();
    int held = bytes > SMALL_REQUEST_BYTES ? bytes : 0;
    if (!room.tryAcquire(held)) {
      throw new Fault(
          Fault.Kind.REFUSED,
          Fault.OWN_BLOCK,
          "the agent is at its limit of " + (roomBytes >> 20) + " MiB of large requests");
    }
    return () -> room.release(held);
  }
}

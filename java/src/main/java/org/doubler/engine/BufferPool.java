package org.doubler.engine;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * Direct buffers for reuse, since only a garbage collection frees one. Unlike Hadoop's pools it
 * keeps a bounded amount, and never answers with a much larger buffer than was asked for. It also
 * lends only a share of the process's direct memory, so that Hadoop's own I/O always finds some.
 */
public final class BufferPool {
  private static final int GRAIN_BYTES = 64 << 10;
  private static final long CAP_BYTES = DirectMemory.capBytes();
  private static final long MAX_IDLE_BYTES = Math.min(32 << 20, CAP_BYTES / 8);
  private static final long MAX_LENT_BYTES = CAP_BYTES / 4 * 3;
  private static final long MAX_SPARED_BYTES = CAP_BYTES / 2;

  private static final Map<Integer, Deque<ByteBuffer>> IDLE = new HashMap<>();
  private static long idleBytes;
  private static long lentBytes;

  private BufferPool() {}

  /**
   * A buffer whose limit is {@code bytes}. It holds whatever its last user left, and counts against
   * the pool's share until it is given back.
   *
   * @throws IllegalStateException if the share is used up
   */
  public static ByteBuffer take(int bytes) {
    if (!lend(bytes, MAX_LENT_BYTES)) {
      throw new IllegalStateException(refusal(bytes, MAX_LENT_BYTES));
    }
    return find(bytes);
  }

  /**
   * As {@link #take}, for work that its asker can do itself. That is refused sooner, so that it
   * cannot crowd out this process's own repairs.
   */
  public static ByteBuffer spare(int bytes) throws IOException {
    if (!lend(bytes, MAX_SPARED_BYTES)) {
      throw new IOException(refusal(bytes, MAX_SPARED_BYTES));
    }
    return find(bytes);
  }

  /** For the raw coder, on which Hadoop's own writes and repairs depend. */
  static ByteBuffer takeRegardless(int bytes) {
    lend(bytes, Long.MAX_VALUE);
    return find(bytes);
  }

  private static String refusal(int bytes, long limit) {
    return String.format(
        "%d more bytes of buffers would pass the limit of %d MiB, a share of MaxDirectMemorySize",
        bytes, limit >> 20);
  }

  private static long capacityFor(int bytes) {
    return Math.max(1, ((long) bytes + GRAIN_BYTES - 1) / GRAIN_BYTES) * GRAIN_BYTES;
  }

  private static synchronized boolean lend(int bytes, long limit) {
    boolean fits = lentBytes + capacityFor(bytes) <= limit;
    lentBytes += fits ? capacityFor(bytes) : 0;
    return fits;
  }

  private static ByteBuffer find(int bytes) {
    ByteBuffer buffer = null;
    try {
      int capacity = Math.toIntExact(capacityFor(bytes));
      buffer = takeIdle(capacity);
      if (buffer == null) {
        buffer = ByteBuffer.allocateDirect(capacity);
      }
    } finally {
      if (buffer == null) {
        cancelLoan(bytes);
      }
    }
    buffer.clear().limit(bytes);
    return buffer;
  }

  private static synchronized void cancelLoan(int bytes) {
    lentBytes -= capacityFor(bytes);
  }

  private static synchronized ByteBuffer takeIdle(int capacity) {
    Deque<ByteBuffer> idle = IDLE.get(capacity);
    if (idle == null || idle.isEmpty()) {
      return null;
    }
    idleBytes -= capacity;
    return idle.pop();
  }

  /** How much has been taken and not yet given back. */
  public static synchronized long lentBytes() {
    return lentBytes;
  }

  /** As {@link #giveBack}, for those that are not null. */
  public static void giveBackAll(ByteBuffer... buffers) {
    for (ByteBuffer buffer : buffers) {
      if (buffer != null) {
        giveBack(buffer);
      }
    }
  }

  /** The caller must hold no other reference to the buffer, and give it back only once. */
  public static synchronized void giveBack(ByteBuffer buffer) {
    lentBytes -= buffer.capacity();
    if (buffer.capacity() > MAX_IDLE_BYTES) {
      return;
    }
    if (idleBytes + buffer.capacity() > MAX_IDLE_BYTES) {
      // Start afresh, or sizes that nobody uses any more could fill the pool for good.
      IDLE.clear();
      idleBytes = 0;
    }
    idleBytes += buffer.capacity();
    IDLE.computeIfAbsent(buffer.capacity(), capacity -> new ArrayDeque<>()).push(buffer);
  }
}

package org.doubler.engine;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * Direct buffers for reuse, since only a garbage collection frees one. Unlike Hadoop's pools it
 * keeps a bounded amount, and never answers with a much larger buffer than was asked for.
 */
public final class BufferPool {
  private static final int GRAIN_BYTES = 64 << 10;
  private static final long MAX_IDLE_BYTES = 32 << 20;

  private static final Map<Integer, Deque<ByteBuffer>> IDLE = new HashMap<>();
  private static long idleBytes;

  private BufferPool() {}

  /** A buffer whose limit is {@code bytes}. It holds whatever its last user left. */
  public static ByteBuffer take(int bytes) {
    int capacity = Math.max(1, (bytes + GRAIN_BYTES - 1) / GRAIN_BYTES) * GRAIN_BYTES;
    ByteBuffer buffer = takeIdle(capacity);
    if (buffer == null) {
      buffer = ByteBuffer.allocateDirect(capacity);
    }
    buffer.clear().limit(bytes);
    return buffer;
  }

  private static synchronized ByteBuffer takeIdle(int capacity) {
    Deque<ByteBuffer> idle = IDLE.get(capacity);
    if (idle == null || idle.isEmpty()) {
      return null;
    }
    idleBytes -= capacity;
    return idle.pop();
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
    if (idleBytes + buffer.capacity() > MAX_IDLE_BYTES) {
      // Start afresh, or sizes that nobody uses any more could fill the pool for good.
      IDLE.clear();
      idleBytes = 0;
    }
    idleBytes += buffer.capacity();
    IDLE.computeIfAbsent(buffer.capacity(), capacity -> new ArrayDeque<>()).push(buffer);
  }
}

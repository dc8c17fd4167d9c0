package org.doubler.engine;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;

/**
 * CRC32C in HDFS's layout: four big-endian bytes for each chunk. The last chunk may be short.
 *
 * <p>Buffers must be direct. The methods work on what remains of each, and move no position. What
 * remains of the sums must be exactly one checksum for each chunk.
 */
public final class Crc32c {
  private Crc32c() {}

  /** Overwrites {@code sums} with the checksum of each chunk of {@code data}. */
  public static void compute(ByteBuffer data, int chunkBytes, ByteBuffer sums) {
    if (sums.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    requireFit(data, chunkBytes, sums);
    if (data.hasRemaining()) {
      Library.require();
      Native.computeSums(
          data, data.position(), data.remaining(), chunkBytes, sums, sums.position());
    }
  }

  /** The offset from the position of {@code data} of the first chunk that does not match, or -1. */
  public static int firstMismatch(ByteBuffer data, int chunkBytes, ByteBuffer sums) {
    requireFit(data, chunkBytes, sums);
    if (!data.hasRemaining()) {
      return -1;
    }
    Library.require();
    return Native.firstMismatch(
        data, data.position(), data.remaining(), chunkBytes, sums, sums.position());
  }

  static void requireFit(ByteBuffer data, int chunkBytes, ByteBuffer sums) {
    if (chunkBytes < 1) {
      throw new IllegalArgumentException("a chunk must have at least 1 byte, not " + chunkBytes);
    }
    long expected = ((long) data.remaining() + chunkBytes - 1) / chunkBytes * Integer.BYTES;
    if (sums.remaining() != expected) {
      throw new IllegalArgumentException(
          String.format(
              "got %d bytes of checksums, but %d bytes in chunks of %d need %d",
              sums.remaining(), data.remaining(), chunkBytes, expected));
    }
  }
}

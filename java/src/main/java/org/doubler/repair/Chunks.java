package org.doubler.repair;

import java.nio.ByteBuffer;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.Crc32c;

/** The CRCs of HDFS's chunks. CRC32C is done in the library, which is several times as fast. */
public final class Chunks {
  private Chunks() {}

  /** Fills {@code sums}. Both buffers are direct, and no position moves. */
  public static void sum(DataChecksum checksum, ByteBuffer chunks, ByteBuffer sums) {
    if (isCrc32c(checksum)) {
      Crc32c.compute(chunks, checksum.getBytesPerChecksum(), sums);
    } else {
      checksum.calculateChunkedSums(chunks, sums);
    }
  }

  /** {@code name} and {@code position}, the chunks' offset in their block, are for the message. */
  static void check(
      DataChecksum checksum, ByteBuffer chunks, ByteBuffer sums, String name, long position)
      throws ChecksumException {
    if (!isCrc32c(checksum)) {
      checksum.verifyChunkedSums(chunks, sums, name, position);
      return;
    }
    int wrong = Crc32c.firstMismatch(chunks, checksum.getBytesPerChecksum(), sums);
    if (wrong >= 0) {
      throw mismatch(name, position + wrong);
    }
  }

  static ChecksumException mismatch(String name, long position) {
    return new ChecksumException(name + " fails its checksum at byte " + position, position);
  }

  static boolean isCrc32c(DataChecksum checksum) {
    return checksum.getChecksumType() == DataChecksum.Type.CRC32C;
  }

  /** The next {@code bytes} of a buffer, which moves past them. */
  public static ByteBuffer take(ByteBuffer from, int bytes) {
    ByteBuffer taken = from.slice();
    taken.limit(bytes);
    from.position(from.position() + bytes);
    return taken;
  }
}

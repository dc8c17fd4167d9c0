package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.util.DataChecksum;

/** One input of a running step. It may be closed at any point. */
interface Feed extends Closeable {
  /** HDFS's default chunk. */
  int CHUNK_BYTES = 512;

  /** Sets the source to work, without waiting for its answer. */
  void start() throws IOException;

  /** Waits until strips can come, and gives the checksum that the source's replicas have. */
  DataChecksum awaitReady() throws IOException;

  /**
   * Fills {@code into} with this input's sub-strips of the next strips, which begin at {@code
   * offset}. The bytes are checked, unless {@link #takeUncheckedSums} says otherwise.
   *
   * @return the bytes that were moved, which leaves out padding
   */
  int receive(long offset, int subStripBytes, ByteBuffer into) throws IOException;

  /**
   * If the check of the bytes last received is left to the caller, their CRC32Cs, one for each
   * {@link #CHUNK_BYTES}. Else null.
   */
  default ByteBuffer takeUncheckedSums() {
    return null;
  }

  /** Is told that the bytes do not match those sums, and gives the exception to throw. */
  default IOException failedCheck(long offset, ByteBuffer bytes) {
    throw new IllegalStateException("nothing was left unchecked");
  }
}

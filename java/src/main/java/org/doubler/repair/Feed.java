package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.util.DataChecksum;

/** One input of a running step. It may be closed at any point. */
interface Feed extends Closeable {
  /** Sets the source to work, without waiting for its answer. */
  void start() throws IOException;

  /** Waits until strips can come, and gives the checksum that the source's replicas have. */
  DataChecksum awaitReady() throws IOException;

  /**
   * Fills {@code into} with this input's sub-strips of the next strip, which is at {@code offset}.
   *
   * @return the bytes that were moved, which leaves out padding
   */
  int receive(long offset, ByteBuffer into) throws IOException;
}

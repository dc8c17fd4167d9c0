package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.util.DataChecksum;

/** Stored bytes, each checked against its CRC. */
public interface ReplicaReader extends Closeable {
  /**
   * Fills what remains of {@code into}, or throws: a replica that is too short never gives zeros.
   * Only a replica on this node can skip bytes.
   *
   * @throws org.apache.hadoop.fs.ChecksumException if the replica is corrupt
   */
  void read(long offset, ByteBuffer into) throws IOException;

  /** The checksum type and chunk size that the replica is stored with. */
  DataChecksum checksum();
}

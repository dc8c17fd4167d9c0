package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.hdfs.net.Peer;
import org.doubler.wire.Replica;

/** The process that runs a step, a DataNode or a client: its disks, and its way to other nodes. */
public interface Site {
  /** Whether the replica is on this node's own disks. */
  boolean holds(Replica replica);

  /** Opens a connection to the replica's node, on which a read waits at most the given time. */
  Peer connect(Replica replica, int timeoutMillis) throws IOException;

  /** Opens the replica's bytes from {@code start} to {@code end}, wherever it is. */
  ReplicaReader open(Replica replica, long start, long end, int timeoutMillis) throws IOException;

  /** Whether members are read from their links, as in the RAID layout. Relays then do so too. */
  default boolean readsLinks() {
    return false;
  }

  /**
   * Allows one step more than {@link Pipeline#MAX_STRIP_BUFFER_BYTES}, until the result is closed.
   */
  default Closeable reserveLargeBuffers(long bytes) throws IOException {
    throw new IOException(
        "a step needs "
            + bytes
            + " bytes of buffers; the limit is "
            + Pipeline.MAX_STRIP_BUFFER_BYTES);
  }

  /** Tells the NameNode that the replica failed its checksum. */
  void reportCorrupt(Replica replica) throws IOException;
}

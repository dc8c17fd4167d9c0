package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.fs.ChecksumException;
import org.doubler.wire.Connections;
import org.doubler.wire.Replica;

/** The process that runs a step, a DataNode or a client: its disks, and its way to other nodes. */
public interface Site {
  /** Whether the replica is on this node's own disks. */
  boolean holds(Replica replica);

  /** Where the replica's bytes come from, if this site is in {@code rack}. */
  default Meter.Origin originOf(Replica replica, String rack) {
    if (holds(replica)) {
      return Meter.Origin.OWN_DISK;
    }
    return replica.rack().equals(rack) ? Meter.Origin.SAME_RACK : Meter.Origin.OTHER_RACK;
  }

  /** Its way to other nodes. */
  Connections connections();

  /** What this site knows of nodes that stall. */
  default SlowNodes slowNodes() {
    return SlowNodes.NEVER;
  }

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

  /** Sees that the NameNode hears of a replica that failed its checksum at {@code position}. */
  void reportCorrupt(Replica replica, long position) throws IOException;

  /**
   * Reports the replica, and gives {@code corrupt} back to be thrown, whether that worked or not.
   */
  default ChecksumException reported(Replica replica, ChecksumException corrupt) {
    try {
      reportCorrupt(replica, corrupt.getPos());
    } catch (IOException unreported) {
      corrupt.addSuppressed(unreported);
    }
    return corrupt;
  }
}

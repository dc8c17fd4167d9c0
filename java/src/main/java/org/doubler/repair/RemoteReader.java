package org.doubler.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Connection;
import org.doubler.wire.Packets;
import org.doubler.wire.Replica;

/** A range of a block on another node, received straight into the caller's buffers. */
abstract class RemoteReader extends ReplicaReader {
  final Connection connection;
  final Replica replica;
  final long start;
  final long end;
  private DataChecksum checksum;
  private Packets packets;
  private boolean acknowledged;

  /** Takes over {@code connection}. */
  RemoteReader(Connection connection, Replica replica, long start, long end) {
    super(replica.toString());
    this.connection = connection;
    this.replica = replica;
    this.start = start;
    this.end = end;
  }

  /** Sends the request, and gives the replica's checksum. Packets come next. */
  abstract DataChecksum ask() throws IOException;

  /** Says what the other side expects after the last packet, if anything. */
  abstract void acknowledge() throws IOException;

  /** Closes this reader if it throws. */
  final ReplicaReader open() throws IOException {
    try {
      checksum = ask();
      long firstChunk = start - start % checksum.getBytesPerChecksum();
      packets = new Packets(connection.steadyInput(), checksumInTransit(), firstChunk);
      return this;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  @Override
  public final DataChecksum checksum() {
    return checksum;
  }

  @Override
  protected final void fetch(long position, ByteBuffer chunks, ByteBuffer sums) throws IOException {
    if (position != packets.position()) {
      throw new IllegalArgumentException(
          "asked for byte " + position + " while at " + packets.position());
    }
    packets.receive(chunks, sums);
    if (!acknowledged && packets.position() >= end && !packets.hasNext()) {
      acknowledged = true;
      try {
        acknowledge();
        connection.finish();
      } catch (IOException hungUp) {
        // Every byte is here, and only the connection is lost.
      }
    }
  }

  @Override
  protected final void release() {
    connection.close();
  }
}

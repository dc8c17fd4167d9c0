package org.doubler.repair;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.BlockReader;
import org.apache.hadoop.hdfs.client.impl.BlockReaderRemote;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.server.datanode.CachingStrategy;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Replica;

/** Reads with Hadoop's own READ_BLOCK, so the holder needs no agent. */
public final class RemoteReplica implements ReplicaReader {
  private static final int UNKNOWN_DISTANCE = -1;

  private final BlockReader reader;
  private long position;

  /** Takes over {@code peer}, a connection to the replica's node, even if it throws. */
  public RemoteReplica(Peer peer, Replica replica, long start, long end, Configuration conf)
      throws IOException {
    position = start;
    try {
      reader =
          BlockReaderRemote.newBlockReader(
              replica.toString(),
              replica.block(),
              replica.token(),
              start,
              end - start,
              /* verifyChecksum= */ true,
              /* clientName= */ "",
              peer,
              replica.node(),
              /* peerCache= */ null,
              CachingStrategy.newDefaultStrategy(),
              UNKNOWN_DISTANCE,
              conf);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeStream(peer);
      throw e;
    }
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    if (offset != position) {
      throw new IllegalArgumentException("asked for byte " + offset + " while at " + position);
    }
    while (into.hasRemaining()) {
      int bytes = reader.read(into);
      if (bytes < 0) {
        throw new EOFException("the replica ends early, at byte " + position);
      }
      position += bytes;
    }
  }

  @Override
  public DataChecksum checksum() {
    return reader.getDataChecksum();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}

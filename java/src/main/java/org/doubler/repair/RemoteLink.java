package org.doubler.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.BufferPool;
import org.doubler.wire.Call;
import org.doubler.wire.Fault;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.Replica;

/**
 * Reads a stripe's member from its holder's agent. Hadoop's READ_BLOCK does not see links, and
 * would serve a later generation of the block, whose bytes may differ.
 */
public final class RemoteLink implements ReplicaReader {
  private final Call call;
  private final DataChecksum checksum;
  private final long end;
  private long received;
  private long position;

  /** A strip that straddles two reads. No byte is passed on before its frame has been checked. */
  private ByteBuffer straddling;

  /** Takes over {@code peer}, a connection to the replica's node, even if it throws. */
  public RemoteLink(Peer peer, Replica replica, long start, long end) throws IOException {
    this.end = end;
    received = start;
    position = start;
    try {
      call = new Call(peer, replica);
      call.send(new LinkRequest(replica, start, end));
      checksum = call.awaitReady();
    } catch (IOException | RuntimeException e) {
      IOUtils.closeStream(peer);
      // Without its agent there is no other way to this member.
      throw new Fault(Fault.Kind.UNREADABLE, replica, e);
    }
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    if (offset != position || into.remaining() > end - position) {
      throw new IllegalArgumentException(
          "asked for " + into.remaining() + " bytes at " + offset + " while at " + position);
    }
    while (into.hasRemaining()) {
      int before = into.remaining();
      if (position < received) {
        into.put(take(straddling, Math.min(into.remaining(), straddling.remaining())));
      } else {
        receiveStrip(into);
      }
      position += before - into.remaining();
    }
  }

  private void receiveStrip(ByteBuffer into) throws IOException {
    int length = (int) Math.min(LinkRequest.STRIP_BYTES, end - received);
    if (length <= into.remaining()) {
      call.receiveStrip(take(into, length));
    } else {
      if (straddling == null) {
        straddling = BufferPool.take(LinkRequest.STRIP_BYTES);
      }
      straddling.clear().limit(length);
      call.receiveStrip(straddling);
      straddling.flip();
    }
    received += length;
  }

  private static ByteBuffer take(ByteBuffer from, int bytes) {
    ByteBuffer taken = from.slice();
    taken.limit(bytes);
    from.position(from.position() + bytes);
    return taken;
  }

  @Override
  public DataChecksum checksum() {
    return checksum;
  }

  @Override
  public void close() throws IOException {
    if (straddling != null) {
      BufferPool.giveBack(straddling);
      straddling = null;
    }
    call.close();
  }
}

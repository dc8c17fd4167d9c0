package org.doubler.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Input;
import org.doubler.wire.Replica;
import org.doubler.wire.StepRequest;

/** Stored sub-blocks of one replica. Past the length that the stripe gives it, they are zeros. */
final class ReplicaFeed implements Feed {
  private final Site site;
  private final StepRequest request;
  private final Replica replica;
  private final int[] subBlocks;
  private ReplicaReader reader;

  ReplicaFeed(Site site, StepRequest request, Input input) {
    this.site = site;
    this.request = request;
    replica = request.replica(input.block());
    subBlocks = input.subBlocks();
  }

  /** Hadoop's reader cannot ask without waiting, so it opens once the relays are on their way. */
  @Override
  public void start() {}

  @Override
  public DataChecksum awaitReady() throws IOException {
    long end = Math.min(request.window().end(), replica.block().getNumBytes());
    reader = site.open(replica, request.window().start(), end, request.timeoutMillis());
    return reader.checksum();
  }

  @Override
  public int receive(long offset, ByteBuffer into) throws IOException {
    int subStripBytes = into.remaining() / subBlocks.length;
    int moved = 0;
    for (int first = 0, next = 1; first < subBlocks.length; first = next++) {
      while (next < subBlocks.length && subBlocks[next] == subBlocks[next - 1] + 1) {
        next++;
      }
      long start = offset + (long) subBlocks[first] * subStripBytes;
      moved += readPadded(start, (next - first) * subStripBytes, into);
    }
    return moved;
  }

  private int readPadded(long start, int length, ByteBuffer into) throws IOException {
    int stored = (int) Math.max(0, Math.min(length, replica.block().getNumBytes() - start));
    int end = into.position() + length;
    if (stored > 0) {
      into.limit(into.position() + stored);
      readOrReport(start, into);
    }
    into.limit(end);
    while (into.hasRemaining()) {
      into.put((byte) 0);
    }
    return stored;
  }

  private void readOrReport(long start, ByteBuffer into) throws IOException {
    try {
      reader.read(start, into);
    } catch (ChecksumException corrupt) {
      try {
        site.reportCorrupt(replica);
      } catch (IOException unreported) {
        corrupt.addSuppressed(unreported);
      }
      throw corrupt;
    }
  }

  @Override
  public void close() {
    IOUtils.closeStream(reader);
  }
}

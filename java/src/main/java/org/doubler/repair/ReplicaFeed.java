package org.doubler.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.BufferPool;
import org.doubler.engine.Crc32c;
import org.doubler.model.Input;
import org.doubler.wire.Replica;
import org.doubler.wire.StepRequest;

/** Stored sub-blocks of one replica. Past the length that the stripe gives it, they are zeros. */
final class ReplicaFeed implements Feed {
  /** Under this, reading the unwanted sub-strips too is cheaper than a system call to skip them. */
  private static final int MIN_SKIPPED_BYTES = 16 << 10;

  private static final byte[] ZEROS = new byte[4 << 10];

  private final Site site;
  private final StepRequest request;
  private final Replica replica;
  private final int[] subBlocks;
  private final boolean mayLeaveCheck;
  private ReplicaReader reader;
  private ByteBuffer sums;
  private ByteBuffer wholeStrips;
  private boolean leavesCheck;

  /**
   * {@code mayLeaveCheck}: whether the caller will check CRCs in the same pass as it multiplies.
   */
  ReplicaFeed(Site site, StepRequest request, Input input, boolean mayLeaveCheck) {
    this.site = site;
    this.request = request;
    this.mayLeaveCheck = mayLeaveCheck;
    replica = request.replica(input.block());
    subBlocks = input.subBlocks();
  }

  /** A reader cannot ask without waiting, so it opens once the relays are on their way. */
  @Override
  public void start() {}

  @Override
  public DataChecksum awaitReady() throws IOException {
    long end = Math.min(request.window().end(), length());
    reader = site.open(replica, request.window().start(), end, request.timeoutMillis());
    return reader.checksum();
  }

  @Override
  public int receive(long offset, int subStripBytes, ByteBuffer into) throws IOException {
    int strips = into.remaining() / subBlocks.length / subStripBytes;
    long stripBytes = (long) request.window().subBlocks() * subStripBytes;
    boolean wantsAll = subBlocks.length == request.window().subBlocks();
    try {
      if (!wantsAll && strips > 1 && subStripBytes < MIN_SKIPPED_BYTES) {
        leavesCheck = false;
        return pickFromWholeStrips(offset, strips, subStripBytes, into);
      }
      chooseWhoChecks(offset, offset + strips * stripBytes, subStripBytes, into.remaining());
      if (wantsAll) {
        return readPadded(offset, into.remaining(), into);
      }
      int moved = 0;
      for (int strip = 0; strip < strips; strip++) {
        moved += readSubStrips(offset + strip * stripBytes, subStripBytes, into);
      }
      return moved;
    } catch (ChecksumException corrupt) {
      throw site.reported(replica, corrupt);
    }
  }

  private void chooseWhoChecks(long start, long end, int subStripBytes, int bytes) {
    leavesCheck =
        mayLeaveCheck
            && reader.hasCrc32cOf(CHUNK_BYTES)
            && start % CHUNK_BYTES == 0
            && subStripBytes % CHUNK_BYTES == 0
            && end <= length();
    if (leavesCheck) {
      // No later round is longer than this one.
      sums = sums == null ? BufferPool.take(bytes / CHUNK_BYTES * Integer.BYTES) : sums;
      sums.clear();
    }
  }

  /** Neighbours are read together. */
  private int readSubStrips(long strip, int subStripBytes, ByteBuffer into) throws IOException {
    int moved = 0;
    for (int first = 0, next = 1; first < subBlocks.length; first = next++) {
      while (next < subBlocks.length && subBlocks[next] == subBlocks[next - 1] + 1) {
        next++;
      }
      long start = strip + (long) subBlocks[first] * subStripBytes;
      moved += readPadded(start, (next - first) * subStripBytes, into);
    }
    return moved;
  }

  private int pickFromWholeStrips(long offset, int strips, int subStripBytes, ByteBuffer into)
      throws IOException {
    int stripBytes = request.window().subBlocks() * subStripBytes;
    wholeStrips = wholeStrips == null ? BufferPool.take(strips * stripBytes) : wholeStrips;
    wholeStrips.clear();
    int moved = readPadded(offset, strips * stripBytes, wholeStrips);
    for (int strip = 0; strip < strips; strip++) {
      for (int subBlock : subBlocks) {
        int start = strip * stripBytes + subBlock * subStripBytes;
        wholeStrips.limit(start + subStripBytes).position(start);
        into.put(wholeStrips);
      }
    }
    return moved;
  }

  private int readPadded(long start, int bytes, ByteBuffer into) throws IOException {
    int stored = (int) Math.max(0, Math.min(bytes, length() - start));
    int end = into.position() + bytes;
    into.limit(into.position() + stored);
    if (leavesCheck) {
      reader.readUnchecked(start, into, sums);
    } else {
      reader.read(start, into);
    }
    into.limit(end);
    while (into.hasRemaining()) {
      into.put(ZEROS, 0, Math.min(ZEROS.length, into.remaining()));
    }
    return stored;
  }

  private long length() {
    return replica.block().getNumBytes();
  }

  @Override
  public ByteBuffer takeUncheckedSums() {
    if (!leavesCheck) {
      return null;
    }
    leavesCheck = false;
    sums.flip();
    return sums;
  }

  @Override
  public IOException failedCheck(long offset, ByteBuffer bytes) {
    // Exact unless sub-blocks were skipped, which only their own node can do.
    long position = offset + Crc32c.firstMismatch(bytes, CHUNK_BYTES, sums);
    return site.reported(replica, Chunks.mismatch(reader.toString(), position));
  }

  @Override
  public void close() {
    IOUtils.closeStream(reader);
    BufferPool.giveBackAll(sums, wholeStrips);
    sums = null;
    wholeStrips = null;
  }
}

package org.doubler.repair;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.BufferPool;

/**
 * Stored bytes and their CRCs, from a disk or from another node. Only a replica on this node can
 * skip bytes. A replica that is too short gives an exception, and never zeros.
 */
public abstract class ReplicaReader implements Closeable {
  private static final int SUMS_BYTES = 64 << 10;

  private final String name;
  private ByteBuffer ownSums;

  /** The last chunk of which a read wanted only a part. The next read may want the rest. */
  private ByteBuffer cutChunk;

  private long cutChunkPosition = -1;

  protected ReplicaReader(String name) {
    this.name = name;
  }

  /** The checksum type and chunk size that the replica is stored with. */
  public abstract DataChecksum checksum();

  /** That of the CRCs which {@link #fetch} gives. */
  protected DataChecksum checksumInTransit() {
    return checksum();
  }

  /**
   * Appends chunks to {@code chunks} until it is full or the replica ends, and their CRCs to {@code
   * sums}. It checks nothing. The position and the room in {@code chunks} are whole chunks.
   */
  protected abstract void fetch(long position, ByteBuffer chunks, ByteBuffer sums)
      throws IOException;

  /** Lets go of the disk or the connection. */
  protected abstract void release();

  /**
   * Fills what remains of {@code into}, a direct buffer, with bytes that match their CRCs.
   *
   * @throws ChecksumException if the replica is corrupt
   */
  public final void read(long offset, ByteBuffer into) throws IOException {
    int chunkBytes = checksum().getBytesPerChecksum();
    long end = offset + into.remaining();
    while (into.hasRemaining()) {
      long position = end - into.remaining();
      int wholeChunks = Math.min(into.remaining() / chunkBytes, SUMS_BYTES / Integer.BYTES);
      if (position % chunkBytes == 0 && wholeChunks > 0) {
        ByteBuffer chunks = Chunks.take(into, wholeChunks * chunkBytes);
        fetchChecked(position, chunks);
        requireReached(position + chunks.limit(), end - into.remaining());
      } else {
        readPartOfChunk(position, into);
      }
    }
  }

  /** Gives {@code sink} a checked range, a round at a time, as the block at {@code index}. */
  public final void pour(int index, long start, long end, Rebuild.Sink sink) throws IOException {
    ByteBuffer buffer = BufferPool.take(Pipeline.ROUND_BYTES);
    try {
      sink.storedWith(checksum());
      for (long at = start; at < end; at += Pipeline.ROUND_BYTES) {
        buffer.clear().limit((int) Math.min(Pipeline.ROUND_BYTES, end - at));
        read(at, buffer);
        buffer.flip();
        sink.accept(index, at, buffer);
      }
    } finally {
      BufferPool.giveBack(buffer);
    }
  }

  /** Whether {@link #readUnchecked} gives the CRC32C of chunks of this size. */
  final boolean hasCrc32cOf(int chunkBytes) {
    return Chunks.isCrc32c(checksumInTransit()) && checksum().getBytesPerChecksum() == chunkBytes;
  }

  /** As {@link #read}, for whole chunks, but it appends their CRCs for the caller to check. */
  final void readUnchecked(long offset, ByteBuffer into, ByteBuffer sums) throws IOException {
    long end = offset + into.remaining();
    fetch(offset, into, sums);
    requireReached(end - into.remaining(), end);
  }

  private void readPartOfChunk(long position, ByteBuffer into) throws IOException {
    int chunkBytes = checksum().getBytesPerChecksum();
    int unwanted = (int) (position % chunkBytes);
    if (cutChunk == null) {
      cutChunk = BufferPool.take(chunkBytes);
    }
    if (cutChunkPosition != position - unwanted) {
      cutChunkPosition = -1;
      cutChunk.clear().limit(chunkBytes);
      fetchChecked(position - unwanted, cutChunk);
      cutChunkPosition = position - unwanted;
    }
    int wanted = Math.min(into.remaining(), chunkBytes - unwanted);
    requireReached(cutChunkPosition + cutChunk.limit(), position + wanted);
    cutChunk.position(unwanted);
    into.put(Chunks.take(cutChunk, wanted));
  }

  /** Leaves {@code chunks} flipped. */
  private void fetchChecked(long position, ByteBuffer chunks) throws IOException {
    if (ownSums == null) {
      ownSums = BufferPool.take(SUMS_BYTES);
    }
    ownSums.clear();
    fetch(position, chunks, ownSums);
    chunks.flip();
    ownSums.flip();
    Chunks.check(checksumInTransit(), chunks, ownSums, name, position);
  }

  private void requireReached(long reached, long needed) throws EOFException {
    if (reached < needed) {
      throw new EOFException(name + " ends at byte " + reached + ", before " + needed);
    }
  }

  @Override
  public final void close() {
    BufferPool.giveBackAll(ownSums, cutChunk);
    ownSums = null;
    cutChunk = null;
    release();
  }

  @Override
  public final String toString() {
    return name;
  }
}

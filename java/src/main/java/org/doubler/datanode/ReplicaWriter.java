package org.doubler.datanode;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.BufferPool;
import org.doubler.repair.Chunks;

/** Cuts a new replica's bytes into chunks with their CRCs. Closing before the commit removes it. */
final class ReplicaWriter implements Closeable {
  private static final int SUMS_BYTES = 64 << 10;

  /** Where the replica goes. It stays invisible until its commit. */
  interface Store extends Closeable {
    /** Consumes whole chunks, of which only the replica's last may be short. */
    void append(ByteBuffer chunks, ByteBuffer sums) throws IOException;

    void commit() throws IOException;
  }

  private final Store store;
  private final DataChecksum checksum;
  private final long length;
  private ByteBuffer sums;
  private ByteBuffer unfinishedChunk;
  private long written;

  /** Takes over {@code store}. */
  ReplicaWriter(Store store, DataChecksum checksum, long length) {
    this.store = store;
    this.checksum = checksum;
    this.length = length;
  }

  /** Consumes {@code bytes}, a direct buffer, which must follow those before. */
  void write(long offset, ByteBuffer bytes) throws IOException {
    if (offset != written) {
      throw new IllegalStateException("got byte " + offset + " after " + written + " bytes");
    }
    written += bytes.remaining();
    int chunkBytes = checksum.getBytesPerChecksum();
    while (bytes.hasRemaining()) {
      int wholeChunks = Math.min(bytes.remaining() / chunkBytes, SUMS_BYTES / Integer.BYTES);
      if (wholeChunks > 0 && !hasUnfinishedChunk()) {
        append(Chunks.take(bytes, wholeChunks * chunkBytes));
        continue;
      }
      if (unfinishedChunk == null) {
        unfinishedChunk = BufferPool.take(chunkBytes);
      }
      unfinishedChunk.put(
          Chunks.take(bytes, Math.min(bytes.remaining(), unfinishedChunk.remaining())));
      if (!unfinishedChunk.hasRemaining()) {
        finishChunk();
      }
    }
  }

  void commit() throws IOException {
    if (written != length) {
      throw new IllegalStateException("got " + written + " bytes of a block of " + length);
    }
    if (hasUnfinishedChunk()) {
      finishChunk();
    }
    store.commit();
  }

  private boolean hasUnfinishedChunk() {
    return unfinishedChunk != null && unfinishedChunk.position() > 0;
  }

  private void finishChunk() throws IOException {
    unfinishedChunk.flip();
    append(unfinishedChunk);
    unfinishedChunk.clear().limit(checksum.getBytesPerChecksum());
  }

  private void append(ByteBuffer chunks) throws IOException {
    if (sums == null) {
      sums = BufferPool.take(SUMS_BYTES);
    }
    sums.clear().limit(checksum.getChecksumSize(chunks.remaining()));
    Chunks.sum(checksum, chunks, sums);
    store.append(chunks, sums);
  }

  @Override
  public void close() throws IOException {
    BufferPool.giveBackAll(sums, unfinishedChunk);
    sums = null;
    unfinishedChunk = null;
    store.close();
  }
}

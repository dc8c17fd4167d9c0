package org.doubler.engine;

import java.nio.ByteBuffer;

/**
 * Takes one block's bytes in order, and gives eight bytes for each of its sub-blocks. They are
 * linear over the code's field, so {@link Code#judge} can check a stripe without its blocks. Zeros
 * at the end of a block make no difference. It serves one thread.
 */
public final class Fingerprinter implements AutoCloseable {
  /** The most that a code has. */
  public static final int MAX_SUB_BLOCKS = 256;

  /** Shared among the sub-blocks. It decides the fingerprints, so it is part of the protocol. */
  private static final int SEGMENTS_BYTES = 256 << 10;

  /** A segment is a multiple of this. */
  private static final byte[] ZEROS = new byte[64];

  private final long seed;
  private final int subStripBytes;
  private final long[] fingerprint;
  private final long[] segmentsDone;
  private final ByteBuffer[] segments;
  private ByteBuffer buffer;
  private long taken;

  /**
   * Choose the seed at random, and use it for all blocks of a stripe.
   *
   * @param subStripBytes as the block is stored; with one sub-block it makes no difference
   */
  public Fingerprinter(long seed, int subBlocks, int subStripBytes) {
    if (subBlocks < 1 || subBlocks > MAX_SUB_BLOCKS || subStripBytes < 1) {
      throw new IllegalArgumentException(
          "no block has " + subBlocks + " sub-strips of " + subStripBytes + " bytes");
    }
    Library.require();
    this.seed = seed;
    this.subStripBytes = subStripBytes;
    fingerprint = new long[subBlocks];
    segmentsDone = new long[subBlocks];
    segments = new ByteBuffer[subBlocks];
    buffer = BufferPool.take(SEGMENTS_BYTES);
    int segmentBytes = SEGMENTS_BYTES / subBlocks / ZEROS.length * ZEROS.length;
    for (int sub = 0; sub < subBlocks; sub++) {
      buffer.limit((sub + 1) * segmentBytes).position(sub * segmentBytes);
      segments[sub] = buffer.slice();
    }
  }

  /** Takes what remains of {@code bytes}, and does not move its position. */
  public void update(ByteBuffer bytes) {
    requireOpen();
    ByteBuffer rest = bytes.duplicate();
    while (rest.position() < bytes.limit()) {
      int sub = (int) (taken / subStripBytes % segments.length);
      long room = Math.min(segments[sub].remaining(), subStripBytes - taken % subStripBytes);
      int length = (int) Math.min(room, bytes.limit() - rest.position());
      rest.limit(rest.position() + length);
      segments[sub].put(rest);
      taken += length;
      if (!segments[sub].hasRemaining()) {
        fold(sub);
      }
    }
  }

  /** Gives the fingerprint, and closes this. */
  public long[] finish() {
    requireOpen();
    for (int sub = 0; sub < segments.length; sub++) {
      ByteBuffer segment = segments[sub];
      if (segment.position() > 0) {
        while (segment.hasRemaining()) {
          segment.put(ZEROS, 0, Math.min(ZEROS.length, segment.remaining()));
        }
        fold(sub);
      }
    }
    close();
    return fingerprint;
  }

  private void fold(int sub) {
    ByteBuffer segment = segments[sub];
    fingerprint[sub] ^=
        Native.fingerprint(seed, segmentsDone[sub]++, segment, 0, segment.capacity());
    segment.clear();
  }

  private void requireOpen() {
    if (buffer == null) {
      throw new IllegalStateException("the fingerprinter is closed");
    }
  }

  @Override
  public void close() {
    BufferPool.giveBackAll(buffer);
    buffer = null;
  }
}

package org.doubler.folders;

import org.doubler.engine.Code;

/**
 * How a file is cut. Its strips are dealt to the data blocks in turn, and the last round has
 * shorter strips, so that less than a byte for each sub-block is padding.
 */
final class Strips {
  /** One strip of every block must fit in memory a few times over. */
  private static final long MAX_ROUND_BYTES = 64 << 20;

  private static final int BATCH_BYTES = 4 << 20;
  private static final int VECTOR_BYTES = 64;

  /** Equal strips that lie together, at the same offset in every block. */
  static final class Batch {
    final long offset;
    final int strips;
    final int subStripBytes;

    private Batch(long offset, int strips, int subStripBytes) {
      this.offset = offset;
      this.strips = strips;
      this.subStripBytes = subStripBytes;
    }

    /** The size of a buffer that holds {@code width} sub-strips of each strip. */
    int bytes(int width) {
      return strips * width * subStripBytes;
    }
  }

  private final Code code;
  private final int subStripBytes;

  /** Throws {@link IllegalArgumentException} if the size does not suit the code. */
  Strips(Code code, long subStripBytes) {
    long most = MAX_ROUND_BYTES / code.n();
    if (subStripBytes < 1 || subStripBytes > most / code.subBlocks()) {
      throw new IllegalArgumentException(
          "a strip of " + code + " must have from " + code.subBlocks() + " to " + most + " bytes");
    }
    this.code = code;
    this.subStripBytes = (int) subStripBytes;
  }

  /** Rounds down, to whole sub-strips and then to whole vectors. */
  static Strips ofAbout(Code code, long stripBytes) {
    long bytes = stripBytes / code.subBlocks();
    return new Strips(code, bytes < VECTOR_BYTES ? bytes : bytes - bytes % VECTOR_BYTES);
  }

  Code code() {
    return code;
  }

  int subStripBytes() {
    return subStripBytes;
  }

  long blockBytes(long fileBytes) {
    long subBlocks = (long) code.k() * code.subBlocks();
    return (fileBytes + subBlocks - 1) / subBlocks * code.subBlocks();
  }

  /** No batch is larger than this one. */
  Batch fullBatch() {
    return new Batch(0, Math.max(1, BATCH_BYTES / code.n() / stripBytes()), subStripBytes);
  }

  /** The batch that starts at {@code offset} in blocks of {@code blockBytes}. */
  Batch batchAt(long offset, long blockBytes) {
    long left = blockBytes - offset;
    return left < stripBytes()
        ? new Batch(offset, 1, (int) left / code.subBlocks())
        : new Batch(offset, (int) Math.min(left / stripBytes(), fullBatch().strips), subStripBytes);
  }

  private int stripBytes() {
    return subStripBytes * code.subBlocks();
  }
}

package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/**
 * The range of every block that a step works on, and how it is cut into strips. With sub-blocks it
 * is whole strips. Without, it may start and end anywhere, and its last strip may be short.
 */
public final class Window implements Fields.Writable {
  /** Far above any block, and low enough that sums of offsets cannot overflow. */
  static final long MAX_END = 1L << 50;

  private final long start;
  private final long end;
  private final int subBlocks;
  private final int subStripBytes;

  public Window(long start, long end, int subBlocks, int subStripBytes) {
    this.start = start;
    this.end = end;
    this.subBlocks = subBlocks;
    this.subStripBytes = subStripBytes;
  }

  public long start() {
    return start;
  }

  public long end() {
    return end;
  }

  public int subBlocks() {
    return subBlocks;
  }

  /** The length of each sub-strip of the strip that begins at {@code offset}. */
  public int subStripBytesAt(long offset) {
    return (int) Math.min(subStripBytes, (end - offset) / subBlocks);
  }

  /** How many strips from {@code offset} on make at most {@code bytes}. It is at least one. */
  public int stripsWithin(long offset, int bytes) {
    long stripBytes = (long) subBlocks * subStripBytes;
    return (int) Math.max(1, Math.min(bytes, end - offset) / stripBytes);
  }

  static Window readFrom(DataInputStream in) throws IOException {
    Window window = new Window(in.readLong(), in.readLong(), in.readUnsignedShort(), in.readInt());
    long stripBytes = (long) window.subBlocks * window.subStripBytes;
    Fields.require(stripBytes > 0, "a strip is empty");
    Fields.require(
        0 <= window.start && window.start < window.end && window.end <= MAX_END,
        "a range is empty or out of bounds");
    Fields.require(
        window.subBlocks == 1 || (window.start % stripBytes == 0 && window.end % stripBytes == 0),
        "a range cuts through a strip");
    return window;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(start);
    out.writeLong(end);
    out.writeShort(subBlocks);
    out.writeInt(subStripBytes);
  }
}

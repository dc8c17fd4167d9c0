package org.doubler.raid;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Objects;
import org.doubler.model.Fields;

/** A code with a strip size: all that decides how long a stripe's parity is. */
public final class Shape implements Fields.Writable {
  private static final int CHUNK_BYTES = 512;
  private static final int VECTOR_BYTES = 64;

  /** A sub-strip is rounded up only where that adds under one part in this many. */
  private static final int ROUNDING_SHARE = 64;

  private final CodeName code;
  private final int subBlocks;
  private final int stripBytes;

  public Shape(CodeName code, int subBlocks, int stripBytes) {
    this.code = code;
    this.subBlocks = subBlocks;
    this.stripBytes = stripBytes;
  }

  public CodeName code() {
    return code;
  }

  public int subBlocks() {
    return subBlocks;
  }

  public int stripBytes() {
    return stripBytes;
  }

  /**
   * The sub-strip for a stripe whose longest member has this length. It is fitted so that the last
   * strip is nearly full, since padding is both stored as parity and sent in each repair.
   */
  public int subStripBytes(long longest) {
    if (subBlocks == 1) {
      return stripBytes;
    }
    long exact = divideUp(longest, divideUp(longest, stripBytes) * subBlocks);
    for (int unit : new int[] {CHUNK_BYTES, VECTOR_BYTES}) {
      if (exact >= (long) unit * ROUNDING_SHARE) {
        return (int) (divideUp(exact, unit) * unit);
      }
    }
    return (int) exact;
  }

  /** The length of each parity block. With sub-blocks it is whole strips. */
  public long parityLength(long longest) {
    long unit = subBlocks == 1 ? 1 : (long) subBlocks * subStripBytes(longest);
    return divideUp(longest, unit) * unit;
  }

  /** The length of all parity blocks together. */
  public long parityBytes(long longest) {
    return code.parityBlocks() * parityLength(longest);
  }

  private static long divideUp(long amount, long unit) {
    return (amount + unit - 1) / unit;
  }

  public static Shape readFrom(DataInputStream in) throws IOException {
    String name = in.readUTF();
    int subBlocks = in.readUnsignedShort();
    int stripBytes = in.readInt();
    Fields.require(subBlocks > 0 && stripBytes > 0, "a strip is empty");
    try {
      return new Shape(CodeName.parse(name), subBlocks, stripBytes);
    } catch (IllegalArgumentException e) {
      throw new ProtocolException(e.getMessage());
    }
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(code.toString());
    out.writeShort(subBlocks);
    out.writeInt(stripBytes);
  }

  @Override
  public boolean equals(Object other) {
    if (!(other instanceof Shape)) {
      return false;
    }
    Shape that = (Shape) other;
    return code.equals(that.code) && subBlocks == that.subBlocks && stripBytes == that.stripBytes;
  }

  @Override
  public int hashCode() {
    return Objects.hash(code, subBlocks, stripBytes);
  }
}

package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.doubler.model.Fields;

/** All that a target needs to know of one stripe, whichever layout it comes from. */
public final class Stripe implements Fields.Writable {
  /** The engine's limit. */
  static final int MAX_BLOCKS = 255;

  private final long id;
  private final String code;
  private final int subStripBytes;
  private final long[] lengths;
  private final List<Replica> survivors;

  /**
   * @param id rotates the relayers
   * @param subStripBytes part of the stored format if the code has sub-blocks; else only the amount
   *     coded at a time
   * @param lengths of each block; shorter blocks count as padded with zeros
   * @param survivors a block may have several, or none
   */
  public Stripe(long id, String code, int subStripBytes, long[] lengths, List<Replica> survivors) {
    this.id = id;
    this.code = code;
    this.subStripBytes = subStripBytes;
    this.lengths = lengths.clone();
    this.survivors = Collections.unmodifiableList(new ArrayList<>(survivors));
  }

  public long id() {
    return id;
  }

  /** The code's name. */
  public String code() {
    return code;
  }

  public int subStripBytes() {
    return subStripBytes;
  }

  public int blocks() {
    return lengths.length;
  }

  public long length(int block) {
    return lengths[block];
  }

  public List<Replica> survivors() {
    return survivors;
  }

  /** Whether {@code replica} names a block of this stripe, at that block's length. */
  boolean fits(Replica replica) {
    return replica.index() < blocks() && replica.block().getNumBytes() == length(replica.index());
  }

  static Stripe readFrom(DataInputStream in) throws IOException {
    long id = in.readLong();
    String code = in.readUTF();
    int subStripBytes = in.readInt();
    long[] lengths =
        Fields.readList(in, MAX_BLOCKS, "blocks", DataInputStream::readLong).stream()
            .mapToLong(n -> n)
            .toArray();
    Stripe stripe =
        new Stripe(
            id,
            code,
            subStripBytes,
            lengths,
            Fields.readList(in, 4 * MAX_BLOCKS, "replicas", Replica::readFrom));
    Fields.require(subStripBytes > 0, "a sub-strip is empty");
    for (long length : lengths) {
      Fields.require(length >= 0 && length <= Window.MAX_END, "a block's length is out of range");
    }
    Fields.require(
        stripe.survivors.stream().allMatch(stripe::fits), "a replica is not the stripe's");
    return stripe;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(id);
    out.writeUTF(code);
    out.writeInt(subStripBytes);
    out.writeShort(lengths.length);
    for (long length : lengths) {
      out.writeLong(length);
    }
    Fields.writeList(out, survivors);
  }
}

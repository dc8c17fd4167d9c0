package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.doubler.model.Fields;

/** A reader asks an agent for a range of a block of the RAID layout that no DataNode gave it. */
public final class RangeRequest implements Fields.Writable {
  /** The answer's strips have any length up to this. */
  public static final int MAX_PIECE_BYTES = 64 << 10;

  public static final int MAX_SUSPECTS = 256;

  /** What the reader wants of the range. They go by ordinal, so only append. */
  public enum Want {
    BYTES,
    /** And the rest of the last strip, which is rebuilt anyway. */
    BYTES_TO_STRIP_END,
    /** Only a {@link Digest}. */
    DIGEST
  }

  private final Replica block;
  private final long start;
  private final long end;
  private final Want want;
  private final boolean mayRedirect;
  private final String rack;
  private final List<String> suspects;

  /**
   * @param block the reader's block and token, with the node that is asked
   * @param rack the reader's
   * @param suspects IDs of nodes that have failed the reader, to be tried only if all else fails
   */
  public RangeRequest(
      Replica block,
      long start,
      long end,
      Want want,
      boolean mayRedirect,
      String rack,
      List<String> suspects) {
    this.block = block;
    this.start = start;
    this.end = end;
    this.want = want;
    this.mayRedirect = mayRedirect;
    this.rack = rack;
    this.suspects = suspects;
  }

  public Replica block() {
    return block;
  }

  public long start() {
    return start;
  }

  public long end() {
    return end;
  }

  public Want want() {
    return want;
  }

  public boolean mayRedirect() {
    return mayRedirect;
  }

  public String rack() {
    return rack;
  }

  public List<String> suspects() {
    return suspects;
  }

  static RangeRequest readFrom(DataInputStream in) throws IOException {
    Replica block = Replica.readFrom(in);
    long start = in.readLong();
    long end = in.readLong();
    int want = in.readUnsignedByte();
    long length = block.block().getNumBytes();
    Fields.require(
        0 <= start && start < end && end <= length && length <= Window.MAX_END,
        "a range is empty or out of bounds");
    Fields.require(want < Want.values().length, "the request is from a later release of DoubleR");
    return new RangeRequest(
        block, start, end, Want.values()[want], in.readBoolean(), in.readUTF(), readSuspects(in));
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // A frozen message holds the order.
  public void writeTo(DataOutput out) throws IOException {
    block.writeTo(out);
    out.writeLong(start);
    out.writeLong(end);
    out.writeByte(want.ordinal());
    out.writeBoolean(mayRedirect);
    out.writeUTF(rack);
    writeSuspects(out, suspects);
  }

  static List<String> readSuspects(DataInputStream in) throws IOException {
    List<String> ids = Fields.readList(in, rest -> rest.readUTF());
    Fields.require(ids.size() <= MAX_SUSPECTS, "over " + MAX_SUSPECTS + " nodes are suspected");
    return ids;
  }

  /** They are only hints, so those past the limit are left out. */
  static void writeSuspects(DataOutput out, List<String> ids) throws IOException {
    List<String> sent = ids.subList(0, Math.min(ids.size(), MAX_SUSPECTS));
    out.writeShort(sent.size());
    for (String id : sent) {
      out.writeUTF(id);
    }
  }
}

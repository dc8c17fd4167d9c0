package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** Asks a holder for the fingerprint of one whole block. */
public final class FingerprintRequest implements Fields.Writable {
  private static final int MAX_SUB_BLOCKS = 256;

  private final Replica replica;
  private final boolean isLink;
  private final long seed;
  private final int subBlocks;
  private final int subStripBytes;

  public FingerprintRequest(
      Replica replica, boolean isLink, long seed, int subBlocks, int subStripBytes) {
    this.replica = replica;
    this.isLink = isLink;
    this.seed = seed;
    this.subBlocks = subBlocks;
    this.subStripBytes = subStripBytes;
  }

  public Replica replica() {
    return replica;
  }

  /** Whether to read the block from its link, as in the RAID layout. */
  public boolean isLink() {
    return isLink;
  }

  public long seed() {
    return seed;
  }

  public int subBlocks() {
    return subBlocks;
  }

  public int subStripBytes() {
    return subStripBytes;
  }

  public static FingerprintRequest readFrom(DataInputStream in) throws IOException {
    FingerprintRequest request =
        new FingerprintRequest(
            Replica.readFrom(in),
            in.readBoolean(),
            in.readLong(),
            in.readUnsignedShort(),
            in.readInt());
    Fields.require(
        0 < request.subBlocks && request.subBlocks <= MAX_SUB_BLOCKS && request.subStripBytes > 0,
        "a strip is empty or has too many sub-strips");
    return request;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    replica.writeTo(out);
    out.writeBoolean(isLink);
    out.writeLong(seed);
    out.writeShort(subBlocks);
    out.writeInt(subStripBytes);
  }
}

package org.doubler.raid;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.io.WritableUtils;
import org.doubler.model.Fields;

/** One block of a stripe, data or parity, as it was when the stripe was made. */
public final class Member implements Fields.Writable {
  private final int index;
  private final Block block;
  private final long fileId;
  private final short formerReplication;
  private final Fingerprint fingerprint;

  /** A member that has not been read yet. Parity has no file ID and no former replication: 0. */
  public Member(int index, Block block, long fileId, short formerReplication) {
    this(index, block, fileId, formerReplication, null);
  }

  private Member(
      int index, Block block, long fileId, short formerReplication, Fingerprint fingerprint) {
    this.index = index;
    this.block = new Block(block);
    this.fileId = fileId;
    this.formerReplication = formerReplication;
    this.fingerprint = fingerprint;
  }

  public Member with(Fingerprint found) {
    return new Member(index, block, fileId, formerReplication, found);
  }

  public int index() {
    return index;
  }

  /** The caller must not change it. */
  public Block block() {
    return block;
  }

  public long length() {
    return block.getNumBytes();
  }

  /** The inode that had the block. A concat gives the block to another. */
  public long fileId() {
    return fileId;
  }

  /** What the file's replication goes back to. */
  public short formerReplication() {
    return formerReplication;
  }

  /** Every member of a stored record has one. */
  public Optional<Fingerprint> fingerprint() {
    return Optional.ofNullable(fingerprint);
  }

  static Member readFrom(DataInputStream in) throws IOException {
    int index = in.readUnsignedByte();
    Block block = Blocks.read(in);
    long fileId = WritableUtils.readVLong(in);
    long former = WritableUtils.readVLong(in);
    Fields.require(0 <= former && former <= Short.MAX_VALUE, "a replication is out of range");
    return new Member(
        index, block, fileId, (short) former, in.readBoolean() ? Fingerprint.readFrom(in) : null);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(index);
    Blocks.write(out, block);
    WritableUtils.writeVLong(out, fileId);
    WritableUtils.writeVLong(out, formerReplication);
    out.writeBoolean(fingerprint != null);
    if (fingerprint != null) {
      fingerprint.writeTo(out);
    }
  }
}

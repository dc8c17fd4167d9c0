package org.doubler.raid;

import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.model.Fields;

/**
 * A block that a truncate made from a member, and which is therefore the start of it. A new stamp
 * and a shorter length alone prove nothing: an append may have followed the truncate.
 */
public final class Prefix implements Fields.Writable {
  private static final int VERSION = 1;

  private final int index;
  private final Block block;

  public Prefix(int index, Block block) {
    this.index = index;
    this.block = new Block(block);
  }

  /** The member that it is the start of. */
  public int index() {
    return index;
  }

  /** The caller must not change it. */
  public Block block() {
    return block;
  }

  /** The stored form of a stripe's prefixes. */
  public static byte[] toBytes(List<Prefix> prefixes) {
    return Envelope.seal(VERSION, out -> Fields.writeList(out, prefixes));
  }

  public static List<Prefix> fromBytes(byte[] bytes) throws IOException {
    return Envelope.open(
        VERSION,
        bytes,
        all -> Fields.readList(all, in -> new Prefix(in.readUnsignedByte(), Blocks.read(in))));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(index);
    Blocks.write(out, block);
  }
}

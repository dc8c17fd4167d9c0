package org.doubler.raid;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.io.WritableUtils;
import org.doubler.model.Fields;

/** A block's ID, generation stamp and length: together they name its bytes for good. */
public final class Blocks {
  /** Far above any block, and low enough that sums of lengths cannot overflow. */
  private static final long MAX_LENGTH = 1L << 48;

  private Blocks() {}

  /** {@link Block#equals} looks at the ID alone. */
  public static boolean same(Block one, Block other) {
    return Block.matchingIdAndGenStamp(one, other) && one.getNumBytes() == other.getNumBytes();
  }

  public static Block read(DataInputStream in) throws IOException {
    long id = WritableUtils.readVLong(in);
    long stamp = WritableUtils.readVLong(in);
    long length = WritableUtils.readVLong(in);
    Fields.require(0 < length && length <= MAX_LENGTH, "a block's length is out of range");
    return new Block(id, length, stamp);
  }

  public static void write(DataOutput out, Block block) throws IOException {
    WritableUtils.writeVLong(out, block.getBlockId());
    WritableUtils.writeVLong(out, block.getGenerationStamp());
    WritableUtils.writeVLong(out, block.getNumBytes());
  }
}

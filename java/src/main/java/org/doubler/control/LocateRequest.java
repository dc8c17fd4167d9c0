package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.model.Fields;
import org.doubler.raid.Blocks;

/** An agent asks, for a reader, which stripe a block is in. */
public final class LocateRequest implements Fields.Writable {
  private final Block block;
  private final String readerRack;

  /** {@code block} is as the reader has it. Its length may be less than the member's. */
  public LocateRequest(Block block, String readerRack) {
    this.block = block;
    this.readerRack = readerRack;
  }

  public Block block() {
    return block;
  }

  public String readerRack() {
    return readerRack;
  }

  public static LocateRequest readFrom(DataInputStream in) throws IOException {
    return new LocateRequest(Blocks.read(in), in.readUTF());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    Blocks.write(out, block);
    out.writeUTF(readerRack);
  }
}

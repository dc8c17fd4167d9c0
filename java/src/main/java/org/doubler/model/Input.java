package org.doubler.model;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/** What a step gets from one block's holder: stored sub-blocks, or the result of another step. */
public final class Input implements Fields.Writable {
  private static final int READ = 0;
  private static final int RELAY = 1;

  private final int block;
  private final int[] subBlocks;
  private final Step step;

  private Input(int block, int[] subBlocks, Step step) {
    this.block = block;
    this.subBlocks = subBlocks;
    this.step = step;
  }

  /** The block's index in its stripe. */
  public int block() {
    return block;
  }

  public boolean isRelay() {
    return step != null;
  }

  /** The step that the holder runs, if this {@link #isRelay}. */
  public Step step() {
    return step;
  }

  /** The stored sub-blocks that are read, ascending. A relay has none. */
  public int[] subBlocks() {
    return subBlocks.clone();
  }

  /** The number of sub-blocks supplied. */
  public int width() {
    return isRelay() ? step.matrix().height() : subBlocks.length;
  }

  static Input readFrom(DataInputStream in, int depth, AtomicInteger inputsRead)
      throws IOException {
    int block = in.readUnsignedShort();
    int kind = in.readUnsignedByte();
    if (kind == RELAY) {
      return new Input(block, new int[0], Step.readFrom(in, depth + 1, inputsRead));
    }
    Fields.require(kind == READ, "an input is of an unknown kind");
    int[] subBlocks = Fields.readNumbers(in);
    Fields.require(subBlocks.length > 0, "an input reads nothing");
    for (int i = 1; i < subBlocks.length; i++) {
      Fields.require(subBlocks[i - 1] < subBlocks[i], "an input's sub-blocks do not ascend");
    }
    return new Input(block, subBlocks, null);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeShort(block);
    out.writeByte(isRelay() ? RELAY : READ);
    if (isRelay()) {
      step.writeTo(out);
    } else {
      Fields.writeNumbers(out, subBlocks);
    }
  }
}

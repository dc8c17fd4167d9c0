package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.model.Fields;
import org.doubler.wire.Nodes;

/** A node from which one member of a stripe can be read. */
public final class Source implements Fields.Writable {
  private final int index;
  private final DatanodeInfo node;
  private final boolean hasAgent;

  public Source(int index, DatanodeInfo node, boolean hasAgent) {
    this.index = index;
    this.node = node;
    this.hasAgent = hasAgent;
  }

  public int index() {
    return index;
  }

  public DatanodeInfo node() {
    return node;
  }

  /** Without one, the replica can be copied but cannot help to rebuild another. */
  public boolean hasAgent() {
    return hasAgent;
  }

  static Source readFrom(DataInputStream in) throws IOException {
    return new Source(in.readUnsignedByte(), Nodes.read(in), in.readBoolean());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(index);
    Nodes.write(out, node);
    out.writeBoolean(hasAgent);
  }
}

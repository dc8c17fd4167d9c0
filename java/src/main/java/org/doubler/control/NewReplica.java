package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.model.Fields;
import org.doubler.raid.Blocks;
import org.doubler.wire.Nodes;

/** A replica that a task is to leave on a node. */
public final class NewReplica implements Fields.Writable {
  private final int index;
  private final Block block;
  private final DatanodeInfo node;
  private final StorageType storageType;
  private final String replaces;

  /**
   * @param block the member at {@code index}, or a prefix of it
   * @param replaces the node whose replica Hadoop should drop if there is one too many, or ""
   */
  public NewReplica(
      int index, Block block, DatanodeInfo node, StorageType storageType, String replaces) {
    this.index = index;
    this.block = block;
    this.node = node;
    this.storageType = storageType;
    this.replaces = replaces;
  }

  public int index() {
    return index;
  }

  public Block block() {
    return block;
  }

  public DatanodeInfo node() {
    return node;
  }

  public StorageType storageType() {
    return storageType;
  }

  public String replaces() {
    return replaces;
  }

  static NewReplica readFrom(DataInputStream in) throws IOException {
    int index = in.readUnsignedByte();
    Block block = Blocks.read(in);
    DatanodeInfo node = Nodes.read(in);
    String type = in.readUTF();
    for (StorageType known : StorageType.values()) {
      if (known.name().equals(type)) {
        return new NewReplica(index, block, node, known, in.readUTF());
      }
    }
    throw new ProtocolException("a storage type is unknown to this Hadoop");
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(index);
    Blocks.write(out, block);
    Nodes.write(out, node);
    out.writeUTF(storageType.name());
    out.writeUTF(replaces);
  }
}

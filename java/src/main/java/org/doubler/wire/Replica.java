package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.token.Token;
import org.doubler.model.Fields;

/** One block of a stripe on one node, with the token that gives access to it. */
public final class Replica implements Fields.Writable {
  private final int index;
  private final ExtendedBlock block;
  private final DatanodeInfo node;
  private final Token<BlockTokenIdentifier> token;

  /** The block carries its true length. */
  public Replica(
      int index, ExtendedBlock block, DatanodeInfo node, Token<BlockTokenIdentifier> token) {
    this.index = index;
    this.block = block;
    this.node = node;
    this.token = token;
  }

  /** The block's index in its stripe. */
  public int index() {
    return index;
  }

  public ExtendedBlock block() {
    return block;
  }

  public DatanodeInfo node() {
    return node;
  }

  public String nodeId() {
    return node.getDatanodeUuid();
  }

  public String rack() {
    return Nodes.rackOf(node);
  }

  /** A copy, for use at once. One that this DataNode made is signed anew each time. */
  public Token<BlockTokenIdentifier> token() {
    return token.copyToken();
  }

  static Replica readFrom(DataInputStream in) throws IOException {
    int index = in.readUnsignedShort();
    ExtendedBlock block =
        new ExtendedBlock(in.readUTF(), in.readLong(), in.readLong(), in.readLong());
    Fields.require(block.getNumBytes() >= 0, "a block's length is negative");
    DatanodeInfo node = Nodes.read(in);
    // Token.readFields would allocate whatever length the sender claims.
    byte[] identifier = Fields.readBytes(in, in.readUnsignedShort());
    byte[] password = Fields.readBytes(in, in.readUnsignedShort());
    Text kind = new Text(in.readUTF());
    return new Replica(index, block, node, new Token<>(identifier, password, kind, new Text()));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeShort(index);
    out.writeUTF(block.getBlockPoolId());
    out.writeLong(block.getBlockId());
    out.writeLong(block.getNumBytes());
    out.writeLong(block.getGenerationStamp());
    Nodes.write(out, node);
    Token<BlockTokenIdentifier> sent = token();
    for (byte[] part : new byte[][] {sent.getIdentifier(), sent.getPassword()}) {
      out.writeShort(part.length);
      out.write(part);
    }
    out.writeUTF(sent.getKind().toString());
  }

  @Override
  public String toString() {
    return block.getLocalBlock() + " on " + node.getXferAddr();
  }
}

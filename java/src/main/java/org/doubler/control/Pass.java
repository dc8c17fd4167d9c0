package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.token.Token;
import org.doubler.model.Fields;

/**
 * Proof that the caller is a DataNode. The NameNode hands out a block token without its password,
 * which only a holder of the block keys can work out. A token that the DataNode made would not do:
 * it may be signed with the other NameNode's key.
 */
public final class Pass implements Fields.Writable {
  /** The token is for this block, which no file can have. */
  public static final long BLOCK_ID = Long.MAX_VALUE;

  private final String nodeId;
  private final byte[] identifier;
  private final byte[] password;

  public Pass(String nodeId, byte[] identifier, byte[] password) {
    this.nodeId = nodeId;
    this.identifier = identifier.clone();
    this.password = password.clone();
  }

  /** What to show before the first challenge, and all that is needed without block tokens. */
  public static Pass unsigned(String nodeId) {
    return new Pass(nodeId, new byte[0], new byte[0]);
  }

  public String nodeId() {
    return nodeId;
  }

  public Token<BlockTokenIdentifier> token() {
    return new Token<>(identifier.clone(), password.clone(), new Text(), new Text());
  }

  public static Pass readFrom(DataInputStream in) throws IOException {
    return new Pass(
        in.readUTF(),
        Fields.readBytes(in, in.readUnsignedShort()),
        Fields.readBytes(in, in.readUnsignedShort()));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(nodeId);
    for (byte[] part : new byte[][] {identifier, password}) {
      out.writeShort(part.length);
      out.write(part);
    }
  }
}

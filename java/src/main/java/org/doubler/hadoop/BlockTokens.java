package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Field;
import java.util.EnumSet;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.security.token.Token;

/** Makes and checks block tokens as the DataNode does for its own operations. */
public final class BlockTokens {
  private final DataNode dataNode;
  private final Field enabled;

  public BlockTokens(DataNode dataNode) throws ReflectiveOperationException {
    this.dataNode = dataNode;
    enabled = Members.field(DataNode.class, "isBlockTokenEnabled", boolean.class);
  }

  public Token<BlockTokenIdentifier> toRead(ExtendedBlock block) throws IOException {
    return sign(block, EnumSet.of(AccessMode.READ), StorageType.EMPTY_ARRAY, new String[0]);
  }

  public Token<BlockTokenIdentifier> toWrite(ExtendedBlock block, StorageType type, String storage)
      throws IOException {
    return sign(
        block, EnumSet.of(AccessMode.WRITE), new StorageType[] {type}, new String[] {storage});
  }

  /** For links, which may hold what a user deleted. No client gets one token with both modes. */
  public Token<BlockTokenIdentifier> toReadLink(ExtendedBlock block) throws IOException {
    return sign(
        block,
        EnumSet.of(AccessMode.READ, AccessMode.COPY),
        StorageType.EMPTY_ARRAY,
        new String[0]);
  }

  /** For whichever disk the receiver chooses. */
  public Token<BlockTokenIdentifier> toWriteAnywhere(ExtendedBlock block) throws IOException {
    return sign(block, EnumSet.of(AccessMode.WRITE), StorageType.EMPTY_ARRAY, new String[0]);
  }

  private Token<BlockTokenIdentifier> sign(
      ExtendedBlock block, EnumSet<AccessMode> modes, StorageType[] types, String[] storages)
      throws IOException {
    return new RenewingToken(() -> dataNode.getBlockAccessToken(block, modes, types, storages));
  }

  public void checkReadLink(Token<BlockTokenIdentifier> token, ExtendedBlock block)
      throws IOException {
    check(token, block, AccessMode.READ, null, null);
    check(token, block, AccessMode.COPY, null, null);
  }

  public void checkRead(Token<BlockTokenIdentifier> token, ExtendedBlock block) throws IOException {
    check(token, block, AccessMode.READ, null, null);
  }

  public void checkWrite(
      Token<BlockTokenIdentifier> token, ExtendedBlock block, StorageType type, String storage)
      throws IOException {
    check(token, block, AccessMode.WRITE, new StorageType[] {type}, new String[] {storage});
  }

  private void check(
      Token<BlockTokenIdentifier> token,
      ExtendedBlock block,
      AccessMode mode,
      StorageType[] types,
      String[] storages)
      throws IOException {
    // The NameNode decides whether tokens are needed, and says so when the DataNode registers.
    if (dataNode.getDNRegistrationForBP(block.getBlockPoolId()) == null) {
      throw new IOException("not yet registered for " + block.getBlockPoolId());
    }
    if ((Boolean) Members.get(enabled, dataNode)) {
      TokenIdentifiers.requireSafeToParse(token.getIdentifier());
      dataNode
          .getBlockPoolTokenSecretManager()
          .checkAccess(token, null, block, mode, types, storages);
    }
  }
}

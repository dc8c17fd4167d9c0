package org.doubler.hadoop;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode;
import org.doubler.fuzz.Target;

/** A block token's identifier: whatever gets past our check, Hadoop parses in little memory. */
public final class TokenTarget extends Target {
  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (boolean isProtobuf : new boolean[] {false, true}) {
      for (String user : new String[] {"u", null}) {
        BlockTokenIdentifier identifier =
            new BlockTokenIdentifier(
                user,
                "p",
                -16,
                EnumSet.of(AccessMode.READ, AccessMode.COPY),
                new StorageType[] {StorageType.DISK},
                new String[] {"s"},
                isProtobuf);
        identifier.setExpiryDate(1L << 40);
        identifier.setHandshakeMsg(user == null ? new byte[0] : new byte[] {1, 2});
        seeds.add(identifier.getBytes());
      }
    }
    return seeds;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    TokenIdentifiers.requireSafeToParse(input);
    try {
      new BlockTokenIdentifier().readFields(new DataInputStream(new ByteArrayInputStream(input)));
    } catch (IllegalArgumentException unknownEnum) {
      // Its callers deny the token for this too.
      throw new IOException(unknownEnum);
    }
  }
}

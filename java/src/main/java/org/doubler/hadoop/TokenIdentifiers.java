package org.doubler.hadoop;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.security.token.SecretManager.InvalidToken;

/**
 * Hadoop parses a block token's identifier before it checks the password, and allocates whatever
 * lengths it finds there. Ten bytes could so end a daemon that exits when it runs out of memory.
 */
public final class TokenIdentifiers {
  private TokenIdentifiers() {}

  /** Follows {@code BlockTokenIdentifier.readFields}, and leaves all other faults to it. */
  public static void requireSafeToParse(byte[] identifier) throws IOException {
    boolean isProtobuf = identifier.length > 0 && identifier[0] > 0;
    if (isProtobuf) {
      return;
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(identifier));
    try {
      WritableUtils.readVLong(in); // The expiry.
      WritableUtils.readVLong(in); // The key.
      skipText(in); // The user.
      skipText(in); // The pool.
      WritableUtils.readVLong(in); // The block.
      skipEnums(in); // The modes.
      skipEnums(in); // The storage types.
      for (int storageIds = count(in); storageIds > 0; storageIds--) {
        skipText(in);
      }
      count(in); // The bytes of the handshake's secret.
    } catch (EOFException olderOrCut) {
      // Hadoop stops there too.
    }
  }

  private static void skipText(DataInputStream in) throws IOException {
    int bytes = in.readInt();
    boolean isNull = bytes == -1;
    in.skipBytes(isNull ? 0 : fitting(in, bytes));
  }

  private static void skipEnums(DataInputStream in) throws IOException {
    for (int left = count(in); left > 0; left--) {
      in.skipBytes(count(in));
    }
  }

  private static int count(DataInputStream in) throws IOException {
    return fitting(in, WritableUtils.readVLong(in));
  }

  private static int fitting(DataInputStream in, long claimed) throws IOException {
    if (claimed < 0 || claimed > in.available()) {
      throw new InvalidToken("a block token claims " + claimed + " bytes that it does not have");
    }
    return (int) claimed;
  }
}

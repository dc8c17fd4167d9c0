package org.doubler.hadoop;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.functional.CallableRaisingIOE;

/**
 * A DataNode's own token, of which each copy is signed anew. A throttled task connects again with
 * each plan, and may by then have outlived its first tokens and the keys that signed them.
 */
final class RenewingToken extends Token<BlockTokenIdentifier> {
  private final CallableRaisingIOE<Token<BlockTokenIdentifier>> signer;

  RenewingToken(CallableRaisingIOE<Token<BlockTokenIdentifier>> signer) throws IOException {
    super(signer.apply());
    this.signer = signer;
  }

  @Override
  public Token<BlockTokenIdentifier> copyToken() {
    try {
      return signer.apply();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

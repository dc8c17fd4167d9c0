package org.doubler.hadoop;

import static org.junit.jupiter.api.Assertions.assertThrows;

import org.apache.hadoop.security.token.SecretManager.InvalidToken;
import org.apache.hadoop.util.StringUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenIdentifiersTest {
  /** The user, the pool, a mode's name, the storage types, their IDs, one ID, and the secret. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000 40000000",
        "0000 ffffffff 40000000",
        "0000 ffffffff ffffffff 05 01 8c40000000",
        "0000 ffffffff ffffffff 05 00 8c40000000",
        "0000 ffffffff ffffffff 05 00 00 8c40000000",
        "0000 ffffffff ffffffff 05 00 00 01 40000000",
        "0000 ffffffff ffffffff 05 00 00 00 8c40000000"
      })
  void noFieldMayClaimAGibibyte(String hex) {
    byte[] identifier = StringUtils.hexStringToByte(hex.replace(" ", ""));
    assertThrows(InvalidToken.class, () -> TokenIdentifiers.requireSafeToParse(identifier));
  }
}

package org.doubler.hadoop;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import org.apache.hadoop.crypto.CryptoCodec;
import org.apache.hadoop.crypto.CryptoInputStream;

/** Lost cells are ciphertext, so in an encryption zone they are rebuilt beneath the decryption. */
public final class Decryption {
  private Decryption() {}

  /**
   * Decrypts {@code source} as {@code model} would, without asking the key server again. The new
   * stream takes over the codec, so the model must be dropped and not closed.
   */
  public static CryptoInputStream like(CryptoInputStream model, InputStream source)
      throws ReflectiveOperationException, IOException {
    Method freeBuffers = Members.method(CryptoInputStream.class, "freeBuffers");
    CryptoInputStream decrypting =
        new CryptoInputStream(
            source,
            read(model, "codec", CryptoCodec.class),
            read(model, "key", byte[].class),
            read(model, "initIV", byte[].class));
    // They are direct, and would else wait for the garbage collector.
    freeBuffers.invoke(model);
    return decrypting;
  }

  private static <T> T read(CryptoInputStream stream, String field, Class<T> type)
      throws ReflectiveOperationException {
    return type.cast(Members.field(CryptoInputStream.class, field, type).get(stream));
  }
}

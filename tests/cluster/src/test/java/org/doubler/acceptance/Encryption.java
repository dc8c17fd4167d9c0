package org.doubler.acceptance;

import java.io.IOException;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.key.KeyProvider;
import org.apache.hadoop.crypto.key.KeyProviderFactory;
import org.doubler.lab.LabBuilder;

/** The settings of a cluster that encrypts its transfers, and has a key for encryption zones. */
public final class Encryption {
  public static final String KEY = "key";

  private Encryption() {}

  /** Makes the key store in {@code folder}. */
  public static LabBuilder on(LabBuilder lab, Path folder)
      throws IOException, NoSuchAlgorithmException {
    String store = "jceks://file" + folder.resolve("keys.jceks").toUri().getRawPath();
    Configuration conf = new Configuration();
    conf.set(KeyProviderFactory.KEY_PROVIDER_PATH, store);
    KeyProvider provider = KeyProviderFactory.getProviders(conf).get(0);
    provider.createKey(KEY, KeyProvider.options(conf));
    provider.flush();
    return lab.set(KeyProviderFactory.KEY_PROVIDER_PATH, store)
        .set("dfs.encrypt.data.transfer", true)
        .set("dfs.encrypt.data.transfer.cipher.suites", "AES/CTR/NoPadding");
  }
}

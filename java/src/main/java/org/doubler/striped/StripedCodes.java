package org.doubler.striped;

import java.util.Locale;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ErasureCodeConstants;
import org.doubler.engine.Code;

/** The engine's codes for Hadoop's codecs. */
public final class StripedCodes {
  private StripedCodes() {}

  /** Whether the engine stores the same bytes as {@code policy}. It does not for rs-legacy. */
  public static boolean covers(ErasureCodingPolicy policy) {
    return covers(policy.getCodecName(), policy.getNumParityUnits());
  }

  static boolean covers(String codec, int parityBlocks) {
    return codec.equals(ErasureCodeConstants.RS_CODEC_NAME)
        || (codec.equals(ErasureCodeConstants.XOR_CODEC_NAME) && parityBlocks <= 1);
  }

  static Code of(ErasureCodingPolicy policy) {
    return of(policy.getCodecName(), policy.getNumDataUnits(), policy.getNumParityUnits());
  }

  static Code of(String codec, int dataBlocks, int parityBlocks) {
    int n = dataBlocks + parityBlocks;
    return Code.named(codec.toUpperCase(Locale.ROOT) + "(" + n + "," + dataBlocks + "," + n + ")");
  }
}

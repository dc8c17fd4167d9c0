package org.doubler.striped;

import org.apache.hadoop.io.erasurecode.ErasureCodeConstants;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;
import org.doubler.engine.Library;
import org.doubler.hadoop.CoderInterface;

/**
 * Offers the engine as a Hadoop raw coder. Where it throws, Hadoop takes the next coder in its
 * list. The NameNode makes factories too, so only making a coder loads the library.
 */
public abstract class CoderFactory implements RawErasureCoderFactory {
  /** The coder {@code rs_doubler}. */
  public static final class Rs extends CoderFactory {
    @Override
    public String getCodecName() {
      return ErasureCodeConstants.RS_CODEC_NAME;
    }
  }

  /** The coder {@code xor_doubler}. */
  public static final class Xor extends CoderFactory {
    @Override
    public String getCodecName() {
      return ErasureCodeConstants.XOR_CODEC_NAME;
    }
  }

  @Override
  public String getCoderName() {
    return getCodecName() + "_doubler";
  }

  @Override
  public RawErasureEncoder createEncoder(ErasureCoderOptions options) {
    return new Encoder(options, usableCodec(options));
  }

  @Override
  public RawErasureDecoder createDecoder(ErasureCoderOptions options) {
    return new Decoder(options, usableCodec(options));
  }

  private String usableCodec(ErasureCoderOptions options) {
    if (!StripedCodes.covers(getCodecName(), options.getNumParityUnits())) {
      throw new IllegalArgumentException(getCoderName() + " makes only one parity block");
    }
    if (!Library.isAvailable() || !CoderInterface.isAsExpected()) {
      throw new IllegalStateException(getCoderName() + " cannot work here: see the warning before");
    }
    return getCodecName();
  }
}

package org.doubler.striped;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.DummyRawEncoder;
import org.doubler.engine.Operation;

/** Hadoop's raw encoder, on the engine. {@link org.doubler.hadoop.CoderInterface} says why so. */
final class Encoder extends DummyRawEncoder {
  private final String codec;
  private volatile boolean released;

  /** Found on first use, since Hadoop's tests make and release coders of no blocks. */
  private volatile Operation operation;

  Encoder(ErasureCoderOptions options, String codec) {
    super(options);
    this.codec = codec;
  }

  @Override
  public void encode(ByteBuffer[] inputs, ByteBuffer[] outputs) throws IOException {
    if (released) {
      throw new IOException("The DoubleR encoder is closed");
    }
    if (operation == null) {
      operation = StripedCodes.of(codec, getNumDataUnits(), getNumParityUnits()).encoder();
    }
    Cells.code(operation, inputs, inputs, outputs);
  }

  @Override
  public void encode(byte[][] inputs, byte[][] outputs) throws IOException {
    encode(Cells.wrap(inputs), Cells.wrap(outputs));
  }

  @Override
  public boolean preferDirectBuffer() {
    return true;
  }

  @Override
  public void release() {
    released = true;
  }
}

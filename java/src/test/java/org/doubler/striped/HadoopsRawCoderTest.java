package org.doubler.striped;

import java.util.Arrays;
import java.util.Collection;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.TestDecodingValidator;
import org.apache.hadoop.io.erasurecode.rawcoder.TestNativeRSRawCoder;
import org.apache.hadoop.io.erasurecode.rawcoder.TestRSRawCoderBase;
import org.apache.hadoop.io.erasurecode.rawcoder.TestXORRawCoderBase;
import org.apache.hadoop.io.erasurecode.rawcoder.XORRawErasureCoderFactory;
import org.junit.Before;
import org.junit.experimental.runners.Enclosed;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized.Parameters;

/** Hadoop's own raw-coder tests, on our coders alone and crossed with Hadoop's. */
@RunWith(Enclosed.class)
public class HadoopsRawCoderTest {
  /** The suite for ISA-L's coder, which also checks use after release. */
  public static class Rs extends TestNativeRSRawCoder {
    @Before
    @Override
    public void setup() {
      encoderFactoryClass = CoderFactory.Rs.class;
      decoderFactoryClass = CoderFactory.Rs.class;
    }
  }

  public static class RsDecodedByHadoop extends TestRSRawCoderBase {
    @Before
    public void setup() {
      encoderFactoryClass = CoderFactory.Rs.class;
      decoderFactoryClass = RSRawErasureCoderFactory.class;
    }
  }

  public static class RsEncodedByHadoop extends TestRSRawCoderBase {
    @Before
    public void setup() {
      encoderFactoryClass = RSRawErasureCoderFactory.class;
      decoderFactoryClass = CoderFactory.Rs.class;
    }
  }

  public static class Xor extends TestXORRawCoderBase {
    @Before
    public void setup() {
      encoderFactoryClass = CoderFactory.Xor.class;
      decoderFactoryClass = CoderFactory.Xor.class;
    }
  }

  public static class XorDecodedByHadoop extends TestXORRawCoderBase {
    @Before
    public void setup() {
      encoderFactoryClass = CoderFactory.Xor.class;
      decoderFactoryClass = XORRawErasureCoderFactory.class;
    }
  }

  public static class XorEncodedByHadoop extends TestXORRawCoderBase {
    @Before
    public void setup() {
      encoderFactoryClass = XORRawErasureCoderFactory.class;
      decoderFactoryClass = CoderFactory.Xor.class;
    }
  }

  public static class Validator extends TestDecodingValidator {
    @Parameters
    public static Collection<Object[]> data() {
      return Arrays.asList(
          new Object[][] {
            {CoderFactory.Rs.class, 6, 3, new int[] {1}, new int[] {}},
            {CoderFactory.Rs.class, 6, 3, new int[] {2, 4}, new int[] {1}},
            {CoderFactory.Xor.class, 10, 1, new int[] {0}, new int[] {}}
          });
    }

    public Validator(
        Class<? extends RawErasureCoderFactory> factory,
        int data,
        int parity,
        int[] erasedData,
        int[] erasedParity) {
      super(factory, data, parity, erasedData, erasedParity);
    }
  }
}

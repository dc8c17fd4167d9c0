package org.doubler.striped;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.erasurecode.CodecUtil;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.XORRawEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoderFactoryTest {
  private final Random random = new Random(1);

  private static Configuration shipped() {
    Configuration conf = new Configuration(false);
    conf.addResource(new Path("../hadoop-conf/core-site.xml"));
    return conf;
  }

  /** A stripe as Hadoop's Java coder encodes it. */
  private byte[][] stripe(String codec, int k, int m, int length) throws IOException {
    byte[][] blocks = new byte[k + m][length];
    Arrays.stream(blocks, 0, k).forEach(random::nextBytes);
    Configuration stock = new Configuration(false);
    stock.set("io.erasurecode.codec." + codec + ".rawcoders", codec + "_java");
    CodecUtil.createRawEncoder(stock, codec, new ErasureCoderOptions(k, m))
        .encode(Arrays.copyOf(blocks, k), Arrays.copyOfRange(blocks, k, k + m));
    return blocks;
  }

  /** The bytes in the middle of a slice of a larger buffer. */
  private static ByteBuffer offset(byte[] bytes, boolean direct) {
    int capacity = bytes.length + 20;
    ByteBuffer whole = direct ? ByteBuffer.allocateDirect(capacity) : ByteBuffer.allocate(capacity);
    whole.position(3);
    ByteBuffer slice = whole.slice();
    slice.position(4).mark();
    slice.put(bytes).limit(slice.position()).reset();
    return slice;
  }

  @ParameterizedTest
  @CsvSource({
    "rs,6,3,1",
    "rs,6,3,1048576",
    "rs,10,4,70001",
    "rs,3,2,63",
    "rs,1,1,65",
    "rs,12,4,4097",
    "rs,200,55,129",
    "xor,2,1,300001",
    "xor,15,1,31"
  })
  void encodesAsHadoopDoes(String codec, int k, int m, int length) throws IOException {
    byte[][] blocks = stripe(codec, k, m, length);
    for (boolean direct : new boolean[] {true, false}) {
      ByteBuffer[] data = new ByteBuffer[k];
      ByteBuffer[] parity = new ByteBuffer[m];
      Arrays.setAll(data, i -> offset(blocks[i], direct));
      Arrays.setAll(parity, i -> offset(blocks[0], direct));
      assertInstanceOf(
              Encoder.class,
              CodecUtil.createRawEncoder(shipped(), codec, new ErasureCoderOptions(k, m)))
          .encode(data, parity);
      for (int i = 0; i < m; i++) {
        assertEquals(ByteBuffer.wrap(blocks[k + i]), parity[i]);
      }
      assertEquals(0, data[0].remaining());
    }
  }

  @ParameterizedTest
  @CsvSource({"rs,6,3,585", "rs,3,2,25", "xor,2,1,3"})
  void decodesEverySetOfLossesInEveryOrder(String codec, int k, int m, int expectedOrders)
      throws IOException {
    byte[][] blocks = stripe(codec, k, m, 77);
    RawErasureDecoder decoder =
        CodecUtil.createRawDecoder(shipped(), codec, new ErasureCoderOptions(k, m));
    assertInstanceOf(Decoder.class, decoder);
    List<int[]> orders = new ArrayList<>();
    addOrders(new int[0], k + m, m, orders);
    assertEquals(expectedOrders, orders.size());

    for (int[] erased : orders) {
      byte[][] inputs = blocks.clone();
      Arrays.stream(erased).forEach(lost -> inputs[lost] = null);
      byte[][] outputs = new byte[erased.length][77];
      decoder.decode(inputs, erased, outputs);
      for (int i = 0; i < erased.length; i++) {
        assertArrayEquals(blocks[erased[i]], outputs[i], Arrays.toString(erased));
      }
    }
  }

  private static void addOrders(int[] prefix, int n, int most, List<int[]> orders) {
    for (int block = 0; block < n && prefix.length < most; block++) {
      int[] longer = Arrays.copyOf(prefix, prefix.length + 1);
      longer[prefix.length] = block;
      if (Arrays.stream(longer).distinct().count() == longer.length) {
        orders.add(longer);
        addOrders(longer, n, most, orders);
      }
    }
  }

  @Test
  void whatTheEngineLacksGoesToHadoopsCoder() {
    assertInstanceOf(
        XORRawEncoder.class,
        CodecUtil.createRawEncoder(shipped(), "xor", new ErasureCoderOptions(4, 2)));
  }
}

package org.doubler.fuzz;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.model.Fields;

/** What targets share. One that has several kinds of input takes the kind from the first byte. */
public final class Inputs {
  private Inputs() {}

  public static byte[] ofKind(int kind, byte[] body) {
    return ByteBuffer.allocate(1 + body.length).put((byte) kind).put(body).array();
  }

  public static byte[] ofKind(int kind, Fields.Writable body) {
    return ofKind(kind, Fields.encode(body));
  }

  public static int kindOf(byte[] input) throws IOException {
    Fields.require(input.length > 0, "the input is empty");
    return Byte.toUnsignedInt(input[0]);
  }

  public static byte[] bodyOf(byte[] input) {
    return Arrays.copyOfRange(input, 1, input.length);
  }

  /** No fuzzer would get past a checksum by chance. */
  public static byte[] withCrc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return ByteBuffer.allocate(bytes.length + 4).put(bytes).putInt((int) crc.getValue()).array();
  }

  /** What has been accepted must write bytes that are accepted, and that mean the same. */
  public static void assertWritesBack(
      Fields.Writable accepted, Fields.Reader<? extends Fields.Writable> reader) {
    byte[] written = Fields.encode(accepted);
    try {
      assertArrayEquals(written, Fields.encode(Fields.decode(written, reader)));
    } catch (IOException e) {
      throw new AssertionError("it was accepted, and refused once written back", e);
    }
  }

  public static DatanodeInfo node(int number) {
    return new DatanodeInfo.DatanodeInfoBuilder()
        .setNodeID(new DatanodeID("127.0.0.1", "h", "n" + number, 50_000, 0, 0, 0))
        .setNetworkLocation("/r" + number / 3)
        .build();
  }
}

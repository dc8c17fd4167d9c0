package org.doubler.raid;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.doubler.model.Fields;

/** The frame of what the layout stores: a version, the value, and a CRC-32 of both. */
final class Envelope {
  private Envelope() {}

  static byte[] seal(int version, Fields.Writable value) {
    byte[] body = Fields.encode(value);
    ByteBuffer all = ByteBuffer.allocate(1 + body.length + Integer.BYTES);
    all.put((byte) version).put(body);
    return all.putInt(crc(all.array())).array();
  }

  static <T> T open(int version, byte[] bytes, Fields.Reader<T> reader) throws IOException {
    int end = bytes.length - Integer.BYTES;
    Fields.require(
        end >= 1 && ByteBuffer.wrap(bytes).getInt(end) == crc(bytes), "it fails its checksum");
    if (bytes[0] != version) {
      throw new ProtocolException(
          "it has format "
              + Byte.toUnsignedInt(bytes[0])
              + ", and this release reads "
              + version
              + ": upgrade DoubleR");
    }
    return Fields.decode(Arrays.copyOfRange(bytes, 1, end), reader);
  }

  private static int crc(byte[] all) {
    CRC32 crc = new CRC32();
    crc.update(all, 0, all.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}

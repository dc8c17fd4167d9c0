package org.doubler.folders;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.doubler.model.Fields;

/**
 * The start of a block's file. Its frame is the same in every version, so that a block from a later
 * release is not mistaken for a damaged one.
 */
final class BlockHeader {
  private static final byte[] MAGIC = "DoubleR\n".getBytes(US_ASCII);
  private static final int VERSION = 1;
  private static final int PREFIX_BYTES = MAGIC.length + 2 * Short.BYTES;

  /** The header is undamaged, but this release cannot use it. */
  static final class UnsupportedException extends IOException {
    private static final long serialVersionUID = 1;

    UnsupportedException(String message) {
      super(message);
    }
  }

  final int block;
  final Encoding encoding;

  BlockHeader(int block, Encoding encoding) {
    this.block = block;
    this.encoding = encoding;
  }

  /** Every header of a stripe has this size, which is known before the checksums are. */
  static int bytesFor(Strips strips) {
    byte[] blank = new byte[strips.code().n() * Encoding.CHECKSUM_BYTES];
    return new BlockHeader(0, new Encoding(strips, 0, blank)).toBytes().length;
  }

  byte[] toBytes() {
    byte[] body =
        Fields.encode(
            out -> {
              out.writeShort(block);
              encoding.writeTo(out);
            });
    ByteBuffer header = ByteBuffer.allocate(PREFIX_BYTES + body.length + Integer.BYTES);
    header.put(MAGIC).putShort((short) VERSION).putShort((short) body.length).put(body);
    return header.putInt(crc(Arrays.copyOf(header.array(), PREFIX_BYTES), body)).array();
  }

  static BlockHeader readFrom(InputStream file) throws IOException {
    DataInputStream in = new DataInputStream(file);
    byte[] prefix = new byte[PREFIX_BYTES];
    in.readFully(prefix);
    Fields.require(Arrays.equals(MAGIC, Arrays.copyOf(prefix, MAGIC.length)), "it is no block");
    ByteBuffer numbers = ByteBuffer.wrap(prefix, MAGIC.length, 2 * Short.BYTES);
    int version = Short.toUnsignedInt(numbers.getShort());
    byte[] body = new byte[Short.toUnsignedInt(numbers.getShort())];
    in.readFully(body);
    Fields.require(in.readInt() == crc(prefix, body), "its header is damaged");
    if (version != VERSION) {
      throw new UnsupportedException("it has format version " + version + ", not " + VERSION);
    }
    try {
      return Fields.decode(body, BlockHeader::readBody);
    } catch (ProtocolException e) {
      throw new UnsupportedException(e.getMessage());
    }
  }

  private static BlockHeader readBody(DataInputStream in) throws IOException {
    BlockHeader header = new BlockHeader(in.readUnsignedShort(), Encoding.readFrom(in));
    Fields.require(header.block < header.encoding.code().n(), "its index is out of range");
    return header;
  }

  private static int crc(byte[] prefix, byte[] body) {
    CRC32 crc = new CRC32();
    crc.update(prefix);
    crc.update(body);
    return (int) crc.getValue();
  }
}

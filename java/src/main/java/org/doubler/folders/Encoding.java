package org.doubler.folders;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.doubler.engine.Code;
import org.doubler.model.Fields;

/** How one file was encoded. Every block carries a copy, so that no block is essential. */
public final class Encoding {
  static final int CHECKSUM_BYTES = 32;

  /** Far beyond any disk, and low enough that no sum of sizes overflows. */
  private static final long MAX_FILE_BYTES = 1L << 54;

  private final Strips strips;
  private final long fileBytes;
  private final byte[] checksums;

  /** {@code checksums} holds that of each block in turn. */
  Encoding(Strips strips, long fileBytes, byte[] checksums) {
    this.strips = strips;
    this.fileBytes = fileBytes;
    this.checksums = checksums;
  }

  static MessageDigest newChecksum() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java lacks SHA-256", e);
    }
  }

  public Code code() {
    return strips.code();
  }

  public long fileBytes() {
    return fileBytes;
  }

  /** The size of each block, without its header. */
  public long blockBytes() {
    return strips.blockBytes(fileBytes);
  }

  public int stripBytes() {
    return strips.subStripBytes() * code().subBlocks();
  }

  Strips strips() {
    return strips;
  }

  boolean isChecksumOf(int block, byte[] checksum) {
    int start = block * CHECKSUM_BYTES;
    return Arrays.equals(checksum, Arrays.copyOfRange(checksums, start, start + CHECKSUM_BYTES));
  }

  static Encoding readFrom(DataInputStream in) throws IOException {
    Strips strips;
    try {
      strips = new Strips(Code.named(in.readUTF()), in.readInt());
    } catch (IllegalArgumentException e) {
      throw new ProtocolException(e.getMessage());
    }
    long fileBytes = in.readLong();
    Fields.require(0 <= fileBytes && fileBytes <= MAX_FILE_BYTES, "the length is out of range");
    byte[] checksums = Fields.readBytes(in, (long) strips.code().n() * CHECKSUM_BYTES);
    return new Encoding(strips, fileBytes, checksums);
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeUTF(code().name());
    out.writeInt(strips.subStripBytes());
    out.writeLong(fileBytes);
    out.write(checksums);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Encoding
        && Arrays.equals(Fields.encode(this::writeTo), Fields.encode(((Encoding) other)::writeTo));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(checksums);
  }
}

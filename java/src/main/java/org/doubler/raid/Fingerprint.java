package org.doubler.raid;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;

/**
 * What a copy of a member must match: the CRC-32 of all its bytes, and the kind of checksum file
 * that it is stored with, on which its file's checksum depends.
 */
public final class Fingerprint implements Fields.Writable {
  private static final int MAX_CHUNK_BYTES = 16 << 20;

  private final int crc;
  private final DataChecksum.Type type;
  private final int chunkBytes;

  public Fingerprint(int crc, DataChecksum storedWith) {
    this(crc, storedWith.getChecksumType(), storedWith.getBytesPerChecksum());
  }

  private Fingerprint(int crc, DataChecksum.Type type, int chunkBytes) {
    this.crc = crc;
    this.type = type;
    this.chunkBytes = chunkBytes;
  }

  public int crc() {
    return crc;
  }

  public DataChecksum storedWith() {
    return DataChecksum.newDataChecksum(type, chunkBytes);
  }

  public static Fingerprint readFrom(DataInputStream in) throws IOException {
    int crc = in.readInt();
    int type = in.readUnsignedByte();
    long chunkBytes = WritableUtils.readVLong(in);
    Fields.require(
        type <= DataChecksum.CHECKSUM_CRC32C && 0 < chunkBytes && chunkBytes <= MAX_CHUNK_BYTES,
        "a checksum is of an unknown type, or its chunk is out of range");
    return new Fingerprint(crc, DataChecksum.Type.valueOf(type), (int) chunkBytes);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeInt(crc);
    out.writeByte(type.id);
    WritableUtils.writeVLong(out, chunkBytes);
  }
}

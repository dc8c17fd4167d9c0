package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.io.MD5Hash;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;

/** A block's part in its file's checksum, for both of Hadoop's ways to combine them. */
public final class Digest implements Fields.Writable {
  private final DataChecksum storedWith;
  private final MD5Hash md5;
  private final int crc;

  /**
   * @param md5 of the CRCs of the chunks
   * @param crc of all the bytes, of the same type as the chunks'
   */
  public Digest(DataChecksum storedWith, MD5Hash md5, int crc) {
    this.storedWith = storedWith;
    this.md5 = md5;
    this.crc = crc;
  }

  public DataChecksum storedWith() {
    return storedWith;
  }

  public MD5Hash md5() {
    return md5;
  }

  public int crc() {
    return crc;
  }

  static Digest readFrom(DataInputStream in) throws IOException {
    return new Digest(Call.readChecksum(in), MD5Hash.read(in), in.readInt());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.write(storedWith.getHeader());
    md5.write(out);
    out.writeInt(crc);
  }
}

package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** What one file takes on the DataNodes' disks, leaving out checksum files. */
public final class Usage implements Fields.Writable {
  public static final Usage NONE = new Usage(0, 0, 0, 0, (short) 0);

  private final long length;
  private final long encodedBytes;
  private final long replicaBytes;
  private final long stripeBytes;
  private final short replication;

  public Usage(
      long length, long encodedBytes, long replicaBytes, long stripeBytes, short replication) {
    this.length = length;
    this.encodedBytes = encodedBytes;
    this.replicaBytes = replicaBytes;
    this.stripeBytes = stripeBytes;
    this.replication = replication;
  }

  public long length() {
    return length;
  }

  /** How much of the length is in stripes. */
  public long encodedBytes() {
    return encodedBytes;
  }

  /** In the replicas that exist now. */
  public long replicaBytes() {
    return replicaBytes;
  }

  /** The file's share, by length, of its stripes' parity and of links that have no replica. */
  public long stripeBytes() {
    return stripeBytes;
  }

  public long storedBytes() {
    return replicaBytes + stripeBytes;
  }

  /** What the file has without this layout. */
  public short replication() {
    return replication;
  }

  static Usage readFrom(DataInputStream in) throws IOException {
    return new Usage(in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readShort());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(length);
    out.writeLong(encodedBytes);
    out.writeLong(replicaBytes);
    out.writeLong(stripeBytes);
    out.writeShort(replication);
  }
}

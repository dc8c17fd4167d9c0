package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** What the agents of one rack have received from another. */
public final class RackLink implements Fields.Writable {
  public final String from;
  public final String to;
  public final long bytes;
  public final long bytesPerSecond;

  public RackLink(String from, String to, long bytes, long bytesPerSecond) {
    this.from = from;
    this.to = to;
    this.bytes = bytes;
    this.bytesPerSecond = bytesPerSecond;
  }

  static RackLink readFrom(DataInputStream in) throws IOException {
    return new RackLink(in.readUTF(), in.readUTF(), in.readLong(), in.readLong());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    Parts.writeText(out, from, Parts.NAME_CHARS);
    Parts.writeText(out, to, Parts.NAME_CHARS);
    out.writeLong(bytes);
    out.writeLong(bytesPerSecond);
  }
}

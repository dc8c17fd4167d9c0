package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** The block groups, or the RAID stripes, of one namespace. */
public final class Health implements Fields.Writable {
  public static final Health EMPTY = new Health(0, 0, 0);

  public final long total;

  /** Those that wait for a repair, or are having one. */
  public final long degraded;

  public final long lost;

  public Health(long total, long degraded, long lost) {
    this.total = total;
    this.degraded = degraded;
    this.lost = lost;
  }

  static Health readFrom(DataInputStream in) throws IOException {
    return new Health(in.readLong(), in.readLong(), in.readLong());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(total);
    out.writeLong(degraded);
    out.writeLong(lost);
  }
}

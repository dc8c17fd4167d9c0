package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.OptionalLong;
import org.doubler.model.Fields;

/** The present recovery, or else the last one, in stripes of both layouts. */
public final class Recovery implements Fields.Writable {
  public static final Recovery UNKNOWN = new Recovery(0, 0, 0, 0, false);

  public final long done;
  public final long left;
  public final long elapsedMillis;

  /** Lately. It is 0 until the first stripe is done, and again if none has been for a while. */
  public final double stripesPerSecond;

  /** Whether nothing has been left, or about to be, for some heartbeats. */
  public final boolean isAtRest;

  public Recovery(
      long done, long left, long elapsedMillis, double stripesPerSecond, boolean isAtRest) {
    this.done = done;
    this.left = left;
    this.elapsedMillis = elapsedMillis;
    this.stripesPerSecond = stripesPerSecond;
    this.isAtRest = isAtRest;
  }

  /** At the present rate, if there is one and anything is left. */
  public OptionalLong secondsLeft() {
    return left > 0 && stripesPerSecond > 0
        ? OptionalLong.of((long) Math.ceil(left / stripesPerSecond))
        : OptionalLong.empty();
  }

  static Recovery readFrom(DataInputStream in) throws IOException {
    Recovery recovery =
        new Recovery(
            in.readLong(), in.readLong(), in.readLong(), in.readDouble(), in.readBoolean());
    Fields.require(Double.isFinite(recovery.stripesPerSecond), "a rate is not a number");
    return recovery;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(done);
    out.writeLong(left);
    out.writeLong(elapsedMillis);
    out.writeDouble(stripesPerSecond);
    out.writeBoolean(isAtRest);
  }
}

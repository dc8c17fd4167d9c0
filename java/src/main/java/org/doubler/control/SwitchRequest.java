package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** A command's request to pause or resume DoubleR in one namespace, or to see which it is. */
public final class SwitchRequest implements Fields.Writable {
  public static final SwitchRequest LOOK = new SwitchRequest(Wish.LOOK, 0);

  /** All but the first need the superuser. */
  public enum Wish {
    LOOK,
    PAUSE,
    RESUME
  }

  private final Wish wish;
  private final long run;

  /** {@code run} is a random number for this run of the command, so a repeat changes nothing. */
  public SwitchRequest(Wish wish, long run) {
    this.wish = wish;
    this.run = run;
  }

  public Wish wish() {
    return wish;
  }

  public long run() {
    return run;
  }

  public static SwitchRequest readFrom(DataInputStream in) throws IOException {
    return new SwitchRequest(Channel.readEnum(in, Wish.values()), in.readLong());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    Channel.writeEnum(out, wish);
    out.writeLong(run);
  }
}

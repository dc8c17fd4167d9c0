package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;
import org.doubler.status.Snapshot;

/** A command's request for a {@link Snapshot}. */
public final class StatusRequest implements Fields.Writable {
  public static final StatusRequest OF_ACTIVE = new StatusRequest(false);
  public static final StatusRequest OF_ANY = new StatusRequest(true);

  /** Whether a standby is to answer too, in place of passing the caller on. */
  public final boolean takesStandby;

  private StatusRequest(boolean takesStandby) {
    this.takesStandby = takesStandby;
  }

  public Snapshot ask(Line line) throws IOException {
    return line.call(Snapshot::readFrom, Channel.STATUS, this);
  }

  public static StatusRequest readFrom(DataInputStream in) throws IOException {
    return in.readBoolean() ? OF_ANY : OF_ACTIVE;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeBoolean(takesStandby);
  }
}

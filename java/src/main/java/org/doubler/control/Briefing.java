package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** The answer to {@link Channel#POLL_2}. Its orders may be a repeat, but its state is fresh. */
public final class Briefing implements Fields.Writable {
  private final Orders orders;
  private final boolean isPaused;

  public Briefing(Orders orders, boolean isPaused) {
    this.orders = orders;
    this.isPaused = isPaused;
  }

  public Orders orders() {
    return orders;
  }

  public boolean isPaused() {
    return isPaused;
  }

  public static Briefing readFrom(DataInputStream in) throws IOException {
    return new Briefing(Orders.readFrom(in), in.readBoolean());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    orders.writeTo(out);
    out.writeBoolean(isPaused);
  }
}

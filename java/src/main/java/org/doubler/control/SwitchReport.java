package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** Whether DoubleR is paused in one namespace, and how many of its live DataNodes know. */
public final class SwitchReport implements Fields.Writable {
  private final boolean isStored;
  private final boolean isPaused;
  private final int heard;
  private final int awaited;
  private final int tooOld;
  private final int withoutAgent;

  public SwitchReport(
      boolean isStored, boolean isPaused, int heard, int awaited, int tooOld, int withoutAgent) {
    this.isStored = isStored;
    this.isPaused = isPaused;
    this.heard = heard;
    this.awaited = awaited;
    this.tooOld = tooOld;
    this.withoutAgent = withoutAgent;
  }

  /** Whether what the request asked for is in the edit log. */
  public boolean isStored() {
    return isStored;
  }

  public boolean isPaused() {
    return isPaused;
  }

  /** Agents that have confirmed the present state. */
  public int heard() {
    return heard;
  }

  /** Agents that have yet to. */
  public int awaited() {
    return awaited;
  }

  /** Agents of a release that has no switch. */
  public int tooOld() {
    return tooOld;
  }

  /** DataNodes from which no agent calls. */
  public int withoutAgent() {
    return withoutAgent;
  }

  public static SwitchReport readFrom(DataInputStream in) throws IOException {
    return new SwitchReport(
        in.readBoolean(), in.readBoolean(), in.readInt(), in.readInt(), in.readInt(), in.readInt());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeBoolean(isStored);
    out.writeBoolean(isPaused);
    out.writeInt(heard);
    out.writeInt(awaited);
    out.writeInt(tooOld);
    out.writeInt(withoutAgent);
  }
}

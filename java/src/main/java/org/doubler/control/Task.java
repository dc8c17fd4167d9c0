package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.doubler.model.Fields;

/** One piece of work on one stripe, for one agent. Doing it twice is harmless. */
public final class Task implements Fields.Writable {
  /**
   * As the index of a {@link Kind#VERIFY}, it says that fingerprints will do. An agent that knows
   * nothing of them ignores it and verifies in full, where a new kind would break its poll.
   */
  public static final int BY_FINGERPRINTS = 255;

  /** What the agent is to bring about. */
  public enum Kind {
    /** Hold a checked link to the member, and its replica if one is named. */
    HOLD,
    /** Compute the parity, and store it as the replicas named. */
    ENCODE,
    /** Compute the parity again, and compare. */
    VERIFY
  }

  private final long id;
  private final Kind kind;
  private final boolean urgent;
  private final StripeMap stripe;
  private final int index;
  private final String rack;
  private final List<NewReplica> replicas;

  /**
   * @param urgent repairs are; all else keeps to the bandwidth limit
   * @param index the member to hold
   * @param rack the agent's own, which only the NameNode knows
   */
  public Task(
      long id,
      Kind kind,
      boolean urgent,
      StripeMap stripe,
      int index,
      String rack,
      List<NewReplica> replicas) {
    this.id = id;
    this.kind = kind;
    this.urgent = urgent;
    this.stripe = stripe;
    this.index = index;
    this.rack = rack;
    this.replicas = replicas;
  }

  public long id() {
    return id;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isUrgent() {
    return urgent;
  }

  public StripeMap stripe() {
    return stripe;
  }

  public int index() {
    return index;
  }

  public String rack() {
    return rack;
  }

  public List<NewReplica> replicas() {
    return replicas;
  }

  static Task readFrom(DataInputStream in) throws IOException {
    return new Task(
        in.readLong(),
        Channel.readEnum(in, Kind.values()),
        in.readBoolean(),
        StripeMap.readFrom(in),
        in.readUnsignedByte(),
        in.readUTF(),
        Fields.readList(in, NewReplica::readFrom));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(id);
    Channel.writeEnum(out, kind);
    out.writeBoolean(urgent);
    stripe.writeTo(out);
    out.writeByte(index);
    out.writeUTF(rack);
    Fields.writeList(out, replicas);
  }

  @Override
  public String toString() {
    return (kind == Kind.HOLD ? "HOLD member " + index + " of" : kind) + " stripe " + stripe.id();
  }
}

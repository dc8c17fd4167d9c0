package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** A failure that is laid to one block of the stripe, so that the target can plan around it. */
public final class Fault extends IOException {
  private static final long serialVersionUID = 1;
  private static final int MAX_MESSAGE_CHARS = 1000;

  /** Stands for the agent's own block, in an answer to a request that it could not read. */
  static final int OWN_BLOCK = 0xFFFF;

  /** What the next plan must do without. */
  public enum Kind {
    /** The replica: it is missing, damaged or out of reach. */
    UNREADABLE(0),
    /** The replica, as long as the token and keys are the same. */
    DENIED(1),
    /** The holder's agent, for this repair. The replica may still be read. */
    REFUSED(2),
    /** The holder's agent, for a while: it has none, or none that works with ours. */
    NO_AGENT(3);

    private final int number;

    Kind(int number) {
      this.number = number;
    }
  }

  private final Kind kind;
  private final int block;

  public Fault(Kind kind, int block, String message) {
    super(message);
    this.kind = kind;
    this.block = block;
  }

  public Fault(Kind kind, Replica replica, Throwable cause) {
    this(kind, replica.index(), replica + ": " + cause);
    initCause(cause);
  }

  public Kind kind() {
    return kind;
  }

  public int block() {
    return block;
  }

  static Fault readFrom(DataInputStream in, Replica agent) throws IOException {
    int number = in.readUnsignedByte();
    int block = in.readUnsignedShort();
    String message = in.readUTF() + " (from " + agent.node().getXferAddr() + ")";
    for (Kind kind : Kind.values()) {
      if (kind.number == number) {
        return new Fault(kind, block == OWN_BLOCK ? agent.index() : block, message);
      }
    }
    return new Fault(Kind.REFUSED, agent.index(), message);
  }

  byte[] encode() {
    return Fields.encode(this::writeTo);
  }

  private void writeTo(DataOutput out) throws IOException {
    out.writeByte(kind.number);
    out.writeShort(block);
    out.writeUTF(getMessage().substring(0, Math.min(getMessage().length(), MAX_MESSAGE_CHARS)));
  }
}

package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.model.Fields;

/** Why an agent that works does not serve a {@link RangeRequest}. It names no other block. */
public final class Verdict extends IOException implements Fields.Writable {
  private static final long serialVersionUID = 1;

  /** They go by ordinal, so only append. */
  public enum Kind {
    /** No stripe has these bytes of a block that a file has now. */
    NO_STRIPE,
    /** Too little of the stripe can be read. */
    LOST,
    /** What was rebuilt, and has partly been sent, is not what was encoded. */
    WRONG,
    /** Other agents can serve it with less traffic across racks. */
    ELSEWHERE
  }

  private final Kind kind;
  private final transient List<DatanodeInfo> agents;

  public Verdict(Kind kind, String reason) {
    this(kind, reason, Collections.emptyList());
  }

  private Verdict(Kind kind, String reason, List<DatanodeInfo> agents) {
    super(reason);
    this.kind = kind;
    this.agents = agents;
  }

  /** The best of {@code agents} comes first. */
  public static Verdict elsewhere(List<DatanodeInfo> agents) {
    return new Verdict(Kind.ELSEWHERE, "other agents are better placed", agents);
  }

  public Kind kind() {
    return kind;
  }

  public List<DatanodeInfo> agents() {
    return agents;
  }

  static Verdict readFrom(DataInputStream in) throws IOException {
    int kind = in.readUnsignedByte();
    Fields.require(kind < Kind.values().length, "the answer is from a later release of DoubleR");
    return new Verdict(Kind.values()[kind], in.readUTF(), Nodes.readList(in));
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // A frozen message holds the order.
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(kind.ordinal());
    out.writeUTF(getMessage());
    Nodes.writeList(out, agents);
  }
}

package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** What an agent's engine says of a code's name. */
public final class CodeFacts implements Fields.Writable {
  /** A name, and a reason as it is sent. The RaidNode keeps thousands. */
  private static final int MAX_CHARS = 1100;

  private final String name;
  private final int subBlocks;
  private final String problem;

  /** With a {@code problem} there is no such code, and {@code subBlocks} is 0. */
  public CodeFacts(String name, int subBlocks, String problem) {
    this.name = name;
    this.subBlocks = subBlocks;
    this.problem = problem;
  }

  public String name() {
    return name;
  }

  public boolean exists() {
    return subBlocks > 0;
  }

  public int subBlocks() {
    return subBlocks;
  }

  public String problem() {
    return problem;
  }

  static CodeFacts readFrom(DataInputStream in) throws IOException {
    CodeFacts facts = new CodeFacts(in.readUTF(), in.readUnsignedShort(), in.readUTF());
    Fields.require(
        facts.name.length() + facts.problem.length() <= MAX_CHARS,
        "a code's description is too long");
    return facts;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(name);
    out.writeShort(subBlocks);
    Channel.writeReason(out, problem);
  }
}

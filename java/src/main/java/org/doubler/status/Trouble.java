package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;
import org.doubler.model.Fields;

/** Something that a daemon finds wrong with its own set-up. */
public final class Trouble implements Fields.Writable {
  /** What is wrong. */
  public enum Kind {
    LIBRARY,
    /** This Hadoop differs inside. */
    HOOK,
    /** A key of Hadoop's does not name the class that the striped layout needs. */
    STRIPED_SETUP,
    /** A key of Hadoop's is not as the RAID layout needs it. */
    RAID_SETUP,
    /** A key of DoubleR's is unknown, or has a bad value. */
    KEY
  }

  public final Kind kind;
  public final String text;

  public Trouble(Kind kind, String text) {
    this.kind = kind;
    this.text = Parts.cut(text, Parts.TEXT_CHARS);
  }

  static Trouble readFrom(DataInputStream in) throws IOException {
    return new Trouble(Parts.readEnum(in, Kind.class), in.readUTF());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(kind.name());
    out.writeUTF(text);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Trouble
        && kind == ((Trouble) other).kind
        && text.equals(((Trouble) other).text);
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind, text);
  }
}

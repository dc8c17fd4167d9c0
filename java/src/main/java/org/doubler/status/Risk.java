package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** A block group or a RAID stripe that lacks blocks. */
public final class Risk implements Fields.Writable {
  private static final int PATH_CHARS = 8000;

  public final Layout layout;

  /** Such as {@code blk_-9223372036854775792} or {@code stripe 16400}. */
  public final String name;

  public final String code;

  /** How many more blocks it can lose. Below 0 it cannot be rebuilt. */
  public final int spare;

  /** Of one of its files. Empty if it has none, or the caller may not see it. */
  public final String path;

  public Risk(Layout layout, String name, String code, int spare, String path) {
    this.layout = layout;
    this.name = name;
    this.code = code;
    this.spare = spare;
    this.path = path;
  }

  static Risk readFrom(DataInputStream in) throws IOException {
    return new Risk(
        Parts.readEnum(in, Layout.class), in.readUTF(), in.readUTF(), in.readInt(), in.readUTF());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(layout.name());
    Parts.writeText(out, name, Parts.WORD_CHARS);
    Parts.writeText(out, code, Parts.WORD_CHARS);
    out.writeInt(spare);
    Parts.writeText(out, path, PATH_CHARS);
  }
}

package org.doubler.model;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;

/** A matrix from the engine. Java knows its shape and carries its entries unread. */
public final class Matrix {
  private final int height;
  private final int width;
  private final int entries;
  private final byte[] rows;

  private Matrix(int height, int width, int entries, byte[] rows) {
    this.height = height;
    this.width = width;
    this.entries = entries;
    this.rows = rows;
  }

  /** The number of sub-blocks that it gives. */
  public int height() {
    return height;
  }

  /** The number of sub-blocks that it takes. */
  public int width() {
    return width;
  }

  public static Matrix readFrom(DataInputStream in) throws IOException {
    int height = in.readUnsignedShort();
    int width = in.readUnsignedShort();
    int entries = in.readInt();
    long rowBytes = 2L * height + 3 * Integer.toUnsignedLong(entries);
    return new Matrix(height, width, entries, Fields.readBytes(in, rowBytes));
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeShort(height);
    out.writeShort(width);
    out.writeInt(entries);
    out.write(rows);
  }
}

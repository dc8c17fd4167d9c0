package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.model.Fields;
import org.doubler.raid.Piece;
import org.doubler.raid.Shape;

/** What encoding a file would add: enough for a dry run to pack files as the RaidNode will. */
public final class Prospect implements Fields.Writable {
  private final String policy;
  private final Shape shape;
  private final long ownParityBytes;
  private final List<Piece> leftovers;

  /** Leftovers share stripes with those of the same policy's other files. */
  public Prospect(String policy, Shape shape, long ownParityBytes, List<Piece> leftovers) {
    this.policy = policy;
    this.shape = shape;
    this.ownParityBytes = ownParityBytes;
    this.leftovers = leftovers;
  }

  public String policy() {
    return policy;
  }

  public Shape shape() {
    return shape;
  }

  /** The parity of the stripes that the file fills by itself. */
  public long ownParityBytes() {
    return ownParityBytes;
  }

  /** After a journey they have only a length and an allowance. */
  public List<Piece> leftovers() {
    return leftovers;
  }

  static Prospect readFrom(DataInputStream in) throws IOException {
    return new Prospect(
        in.readUTF(), Shape.readFrom(in), in.readLong(), Fields.readList(in, Prospect::readPiece));
  }

  private static Piece readPiece(DataInputStream in) throws IOException {
    return new Piece(new Block(0, in.readLong(), 0), 0, (short) 0, in.readLong());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(policy);
    shape.writeTo(out);
    out.writeLong(ownParityBytes);
    out.writeShort(leftovers.size());
    for (Piece piece : leftovers) {
      out.writeLong(piece.length());
      out.writeLong(piece.allowanceBytes());
    }
  }
}

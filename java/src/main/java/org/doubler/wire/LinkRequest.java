package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** Asks a holder for a range of a stripe's member, which only its link may still have. */
public final class LinkRequest implements Fields.Writable {
  private final Replica replica;
  private final long start;
  private final long end;

  public LinkRequest(Replica replica, long start, long end) {
    this.replica = replica;
    this.start = start;
    this.end = end;
  }

  public Replica replica() {
    return replica;
  }

  public long start() {
    return start;
  }

  public long end() {
    return end;
  }

  public static LinkRequest readFrom(DataInputStream in) throws IOException {
    LinkRequest request = new LinkRequest(Replica.readFrom(in), in.readLong(), in.readLong());
    Fields.require(
        0 <= request.start
            && request.start <= request.end
            && request.end <= request.replica.block().getNumBytes(),
        "a range is out of bounds");
    return request;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    replica.writeTo(out);
    out.writeLong(start);
    out.writeLong(end);
  }
}

package org.doubler.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Stripe;

/** Drops what whole strips bring beyond the range asked for, and beyond a block's end. */
final class ClippedSink implements Rebuild.Sink {
  private final Rebuild.Sink sink;
  private final Stripe stripe;
  private final long start;
  private final long end;

  ClippedSink(Rebuild.Sink sink, Stripe stripe, long start, long end) {
    this.sink = sink;
    this.stripe = stripe;
    this.start = start;
    this.end = end;
  }

  @Override
  public void storedWith(DataChecksum checksum) throws IOException {
    sink.storedWith(checksum);
  }

  @Override
  public void accept(int block, long offset, ByteBuffer bytes) throws IOException {
    long from = Math.max(offset, start);
    long to = Math.min(offset + bytes.remaining(), Math.min(end, stripe.length(block)));
    if (from < to) {
      bytes.limit(bytes.position() + (int) (to - offset));
      bytes.position(bytes.position() + (int) (from - offset));
      sink.accept(block, from, bytes);
    }
  }
}

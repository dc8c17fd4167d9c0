package org.doubler.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.Time;
import org.doubler.wire.Call;
import org.doubler.wire.RangeRequest;

/**
 * A range of a file, as one agent streams it. No byte is given out before its frame is checked. It
 * serves one thread.
 */
final class RebuiltRange implements Closeable {
  /** Is told how the stream ends. */
  interface Listener {
    void finished(List<String> suspects);

    /** Returns if the rest may be asked for again. */
    void broke(IOException cause, long silentSinceMillis) throws IOException;
  }

  /** Skipping this much is cheaper than a new request, since it is on its way already. */
  private static final int MAX_SKIP_BYTES = 256 << 10;

  private final Call call;
  private final Listener listener;
  private final ByteBuffer piece;
  private long end;

  /** Where {@link #piece} ends in the file. */
  private long received;

  /** Waits for the first bytes, so that whoever has a range is sure to make progress. */
  RebuiltRange(Call call, long start, long end, Listener listener) throws IOException {
    this.call = call;
    this.listener = listener;
    this.end = end;
    received = start;
    piece = ByteBuffer.allocate((int) Math.min(RangeRequest.MAX_PIECE_BYTES, end - start));
    receive();
  }

  boolean canReach(long position) {
    return received - piece.limit() <= position
        && position < Math.min(end, received + MAX_SKIP_BYTES);
  }

  /** Gets the byte at {@code position} ready. If it cannot, the range is closed. */
  boolean moveTo(long position) throws IOException {
    if (!canReach(position)) {
      close();
      return false;
    }
    while (received <= position) {
      long beganMillis = Time.monotonicNow();
      try {
        receive();
      } catch (IOException e) {
        close();
        listener.broke(e, beganMillis);
        return false;
      }
    }
    piece.position(piece.limit() - (int) (received - position));
    return true;
  }

  /** Gives what is ready after {@link #moveTo}, as far as it fits. */
  int read(ByteBuffer into, long maxBytes) {
    int length = (int) Math.min(maxBytes, Math.min(piece.remaining(), into.remaining()));
    into.put(piece.array(), piece.position(), length);
    return length;
  }

  private void receive() throws IOException {
    piece.clear().limit((int) Math.min(piece.capacity(), end - received));
    call.receivePiece(piece);
    received += piece.limit();
    if (received == end) {
      try {
        listener.finished(call.awaitSuspects());
      } catch (IOException onlyHints) {
        // Every byte is here, and has been checked.
      }
      IOUtils.closeStream(call);
    }
  }

  @Override
  public void close() {
    end = 0;
    IOUtils.closeStream(call);
  }
}

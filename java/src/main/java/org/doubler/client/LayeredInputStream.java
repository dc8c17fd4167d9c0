package org.doubler.client;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import org.apache.hadoop.fs.FSExceptionMessages;
import org.apache.hadoop.fs.ReadOption;
import org.apache.hadoop.io.ByteBufferPool;
import org.doubler.hadoop.StripedStream;

/**
 * Sends each read of a striped file to Hadoop's stream or to the degraded reader.
 *
 * <p>Someone who reads a file through fetches whole rows, where layering gains nothing, and stays
 * with Hadoop. After a seek Hadoop would fetch and decode a row for however few bytes, so until a
 * row's worth has been read, reads near a lost cell are made as positioned reads.
 */
final class LayeredInputStream extends WrappingStream {
  private static final int MIN_READ_AHEAD_BYTES = 64 << 10;
  private static final long STREAMING = -1;

  private final DegradedReader degraded;
  private final int cellBytes;
  private final long rowBytes;
  private volatile boolean closed;

  /** Where the last seek went, until Hadoop's stream takes over again. */
  private long soughtTo = STREAMING;

  private ByteBuffer readAhead = ByteBuffer.allocate(0);
  private long readAheadStart;

  LayeredInputStream(StripedStream hadoops, DegradedReader degraded) {
    super(hadoops.stream());
    this.degraded = degraded;
    cellBytes = hadoops.policy().getCellSize();
    rowBytes = (long) cellBytes * hadoops.policy().getNumDataUnits();
  }

  @Override
  public int read(long position, ByteBuffer into) throws IOException {
    if (!canRead(position, into)) {
      return hadoops.read(position, into);
    }
    int length = (int) Math.min(into.remaining(), hadoops.getFileLength() - position);
    for (int done = 0; done < length; ) {
      ByteBuffer inOneGroup = into.slice();
      inOneGroup.limit((int) Math.min(length - done, degraded.bytesLeftInGroup(position + done)));
      if (!degraded.tryToRead(position + done, inOneGroup.slice())) {
        hadoops.readFully(position + done, inOneGroup.slice());
      }
      into.position(into.position() + inOneGroup.limit());
      done += inOneGroup.limit();
    }
    return length;
  }

  /** In every other case Hadoop's stream knows what to return or throw. */
  private boolean canRead(long position, ByteBuffer into) {
    return !closed && into.hasRemaining() && 0 <= position && position < hadoops.getFileLength();
  }

  @Override
  public int read(long position, byte[] into, int offset, int length) throws IOException {
    validatePositionedReadArgs(position, into, offset, length);
    return read(position, ByteBuffer.wrap(into, offset, length));
  }

  @Override
  public void readFully(long position, ByteBuffer into) throws IOException {
    int length = into.remaining();
    if (read(position, into) < length) {
      throw new EOFException(FSExceptionMessages.EOF_IN_READ_FULLY);
    }
  }

  @Override
  public synchronized int read(ByteBuffer into) throws IOException {
    return isNearLostCell(into) ? readAfterSeek(into) : hadoops.read(into);
  }

  @Override
  public synchronized int read(byte[] into, int offset, int length) throws IOException {
    if (soughtTo == STREAMING) {
      return hadoops.read(into, offset, length);
    }
    validatePositionedReadArgs(getPos(), into, offset, length);
    return length == 0 ? 0 : read(ByteBuffer.wrap(into, offset, length));
  }

  @Override
  public synchronized int read() throws IOException {
    if (soughtTo == STREAMING) {
      return hadoops.read();
    }
    ByteBuffer one = ByteBuffer.allocate(1);
    return read(one) <= 0 ? -1 : Byte.toUnsignedInt(one.get(0));
  }

  private boolean isNearLostCell(ByteBuffer into) {
    long position = getPos();
    if (soughtTo == STREAMING || !canRead(position, into)) {
      return false;
    }
    if (isReadAhead(position)
        || (position - soughtTo < rowBytes && degraded.isRestOfRowDegraded(position))) {
      return true;
    }
    soughtTo = STREAMING;
    readAhead = ByteBuffer.allocate(0);
    return false;
  }

  private boolean isReadAhead(long position) {
    return readAheadStart <= position && position < readAheadStart + readAhead.limit();
  }

  /** Fills {@code into} as far as the file goes: callers of HDFS are used to full reads. */
  private int readAfterSeek(ByteBuffer into) throws IOException {
    long start = getPos();
    long position = start;
    while (canRead(position, into)) {
      if (isReadAhead(position)) {
        ByteBuffer part = readAhead.duplicate();
        part.position((int) (position - readAheadStart));
        part.limit(part.position() + Math.min(part.remaining(), into.remaining()));
        position += part.remaining();
        into.put(part);
      } else if (into.remaining() >= MIN_READ_AHEAD_BYTES) {
        position += read(position, into);
      } else {
        readAheadFrom(position);
      }
    }
    hadoops.seek(position);
    return (int) (position - start);
  }

  /** Doubles as the reader goes on, and stops at the cell's end, where another node takes over. */
  private void readAheadFrom(long position) throws IOException {
    long wish = Math.max(MIN_READ_AHEAD_BYTES, position - soughtTo);
    ByteBuffer fresh = ByteBuffer.allocate((int) Math.min(wish, cellBytes - position % cellBytes));
    read(position, fresh);
    fresh.flip();
    readAhead = fresh;
    readAheadStart = position;
  }

  @Override
  public synchronized void seek(long target) throws IOException {
    long from = getPos();
    hadoops.seek(target);
    noteMove(from, target);
  }

  @Override
  public synchronized long skip(long bytes) throws IOException {
    long from = getPos();
    long skipped = hadoops.skip(bytes);
    noteMove(from, getPos());
    return skipped;
  }

  private void noteMove(long from, long to) {
    boolean hadoopHasTheRow =
        soughtTo == STREAMING && from > 0 && (from - 1) / rowBytes == to / rowBytes;
    if (to != from && !hadoopHasTheRow) {
      soughtTo = to;
    }
  }

  @Override
  public boolean seekToNewSource(long target) throws IOException {
    return hadoops.seekToNewSource(target);
  }

  @Override
  public ByteBuffer read(ByteBufferPool pool, int maxLength, EnumSet<ReadOption> options)
      throws IOException {
    return hadoops.read(pool, maxLength, options);
  }

  @Override
  public void releaseBuffer(ByteBuffer buffer) {
    hadoops.releaseBuffer(buffer);
  }

  @Override
  public synchronized void unbuffer() {
    readAhead = ByteBuffer.allocate(0);
    hadoops.unbuffer();
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    readAhead = ByteBuffer.allocate(0);
    hadoops.close();
  }
}

package org.doubler.client;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.ByteBufferUtil;
import org.apache.hadoop.fs.FSExceptionMessages;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ReadOption;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.io.ByteBufferPool;
import org.doubler.hadoop.ReplicatedStream;
import org.doubler.hadoop.RetryPause;
import org.doubler.wire.RangeRequest.Want;

/**
 * Reads a file that is not striped: through Hadoop's stream, which keeps the position, and through
 * agents where that runs out of replicas. Any such file may enter the RAID layout while it is open.
 */
final class RaidInputStream extends WrappingStream {
  private final ReplicatedStream replicated;
  private final DFSClient client;
  private final Detours detours;
  private final FileSystem.Statistics statistics;
  private volatile boolean closed;

  // For sequential reads, under this stream's lock.
  private Optional<RebuiltRange> range = Optional.empty();
  private final byte[] oneByte = new byte[1];
  private boolean justSought;
  private Map<ByteBuffer, ByteBufferPool> lent;

  RaidInputStream(ReplicatedStream replicated, Detours detours, FileSystem.Statistics statistics) {
    super(replicated.stream());
    this.replicated = replicated;
    this.detours = detours;
    this.statistics = statistics;
    client = replicated.client();
  }

  @Override
  public int read(long position, ByteBuffer into) throws IOException {
    if (!into.hasRemaining() || !canRead(position)) {
      return hadoops.read(position, into);
    }
    Positioned read = new Positioned(position, into);
    for (int retries = 0; !read.isDone(); ) {
      read.callStart = read.position();
      Optional<RebuiltRange> rebuilt = detours.follow(read);
      if (!rebuilt.isPresent()) {
        Detours.Rescue rescue = detours.new Rescue(read, retries);
        try {
          RetryPause.watch(() -> hadoops.read(read.position(), into), rescue);
          break;
        } catch (RetryPause.TakenOver takenOver) {
          rebuilt = rescue.range();
        }
      }
      if (rebuilt.isPresent()) {
        read.drain(rebuilt.get());
      }
      retries = read.hasPassedABlock() ? 0 : retries + 1;
    }
    return (int) (read.position() - position);
  }

  /** Hadoop moves the buffer on after each block, and so shows which one it is stuck at. */
  private final class Positioned implements Detours.Wish {
    private final ByteBuffer into;
    private final long bufferStart;
    private final long end;
    long callStart;

    Positioned(long position, ByteBuffer into) {
      this.into = into;
      bufferStart = position - into.position();
      end = Math.min(position + into.remaining(), hadoops.getFileLength());
    }

    @Override
    public long position() {
      return bufferStart + into.position();
    }

    @Override
    public boolean hasPassedABlock() {
      return position() > callStart;
    }

    @Override
    public Optional<RebuiltRange> askOf(MissingBlock block) throws IOException {
      return block.read(position(), Math.min(end, block.end()), Want.BYTES);
    }

    boolean isDone() {
      return position() >= end;
    }

    void drain(RebuiltRange rebuilt) throws IOException {
      try {
        while (rebuilt.moveTo(position())) {
          count(rebuilt.read(into, end - position()));
        }
      } finally {
        rebuilt.close();
      }
    }
  }

  @Override
  public int read(long position, byte[] into, int offset, int length) throws IOException {
    validatePositionedReadArgs(position, into, offset, length);
    return length == 0 ? 0 : read(position, ByteBuffer.wrap(into, offset, length));
  }

  @Override
  public void readFully(long position, ByteBuffer into) throws IOException {
    for (long at = position; into.hasRemaining(); ) {
      int count = read(at, into);
      if (count <= 0) {
        throw new EOFException(FSExceptionMessages.EOF_IN_READ_FULLY);
      }
      at += count;
    }
  }

  @Override
  public synchronized int read(ByteBuffer into) throws IOException {
    return sequentially(into.remaining(), () -> hadoops.read(into), () -> readRebuilt(into));
  }

  @Override
  public synchronized int read(byte[] into, int offset, int length) throws IOException {
    validatePositionedReadArgs(0, into, offset, length);
    return length == 0
        ? 0
        : sequentially(
            length,
            () -> hadoops.read(into, offset, length),
            () -> readRebuilt(ByteBuffer.wrap(into, offset, length)));
  }

  @Override
  public synchronized int read() throws IOException {
    return read(oneByte, 0, 1) <= 0 ? -1 : Byte.toUnsignedInt(oneByte[0]);
  }

  @Override
  public synchronized ByteBuffer read(
      ByteBufferPool pool, int maxLength, EnumSet<ReadOption> options) throws IOException {
    if (maxLength <= 0) {
      return hadoops.read(pool, maxLength, options);
    }
    long start = getPos();
    return sequentially(
        maxLength,
        () -> {
          rewindTo(start);
          return hadoops.read(pool, maxLength, options);
        },
        () -> {
          rewindTo(start);
          ByteBuffer buffer = ByteBufferUtil.fallbackRead(this, pool, maxLength);
          lent = lent == null ? new IdentityHashMap<>() : lent;
          lent.put(buffer, pool);
          return buffer;
        });
  }

  /** Hadoop may have read on from a healthy block, into a buffer that it has given back. */
  private void rewindTo(long start) throws IOException {
    if (getPos() != start) {
      hadoops.seek(start);
    }
  }

  @Override
  public synchronized void releaseBuffer(ByteBuffer buffer) {
    ByteBufferPool pool = lent == null ? null : lent.remove(buffer);
    if (pool == null) {
      hadoops.releaseBuffer(buffer);
    } else {
      pool.putBuffer(buffer);
    }
  }

  /** An agent counts as a new source. */
  @Override
  public synchronized boolean seekToNewSource(long target) throws IOException {
    seek(target);
    return sequentially(1, () -> hadoops.seekToNewSource(target), () -> true);
  }

  /** Runs {@code fromAgent} only when {@link #range} has the next byte ready. */
  private <T> T sequentially(
      int length, RetryPause.Read<T> fromHadoop, RetryPause.Read<T> fromAgent) throws IOException {
    Sequential read = new Sequential(length, justSought);
    justSought = false;
    for (int retries = 0; !isRebuiltReady(read); retries++) {
      Detours.Rescue rescue = detours.new Rescue(read, retries);
      try {
        return RetryPause.watch(fromHadoop, rescue);
      } catch (RetryPause.TakenOver takenOver) {
        replicated.leaveBlock();
        range = rescue.range();
        if (range.isPresent()) {
          range.get().moveTo(getPos());
          break;
        }
      } catch (IOException e) {
        replicated.leaveBlock();
        throw e;
      }
    }
    return fromAgent.run();
  }

  private boolean isRebuiltReady(Sequential read) throws IOException {
    if ((!range.isPresent() && detours.isEmpty()) || !canRead(getPos())) {
      return false;
    }
    if (range.isPresent() && range.get().moveTo(getPos())) {
      return true;
    }
    range = detours.follow(read);
    return range.isPresent() && range.get().moveTo(getPos());
  }

  /**
   * Streams the rest of the block, so that no strip is rebuilt twice. But many readers take only a
   * little after a seek, so their first read gets just the strips that it touches.
   */
  private final class Sequential implements Detours.Wish {
    private final int length;
    private final boolean afterSeek;

    Sequential(int length, boolean afterSeek) {
      this.length = length;
      this.afterSeek = afterSeek;
    }

    @Override
    public long position() {
      return getPos();
    }

    @Override
    public boolean hasPassedABlock() {
      return false;
    }

    @Override
    public Optional<RebuiltRange> askOf(MissingBlock block) throws IOException {
      long end = Math.min(block.end(), hadoops.getFileLength());
      return afterSeek
          ? block.read(
              position(), Math.min(end, position() + Math.max(1, length)), Want.BYTES_TO_STRIP_END)
          : block.read(position(), end, Want.BYTES);
    }
  }

  private int readRebuilt(ByteBuffer into) throws IOException {
    // A snapshot's file may end within its last block, and so within a strip.
    int count = range.get().read(into, hadoops.getFileLength() - getPos());
    hadoops.seek(getPos() + count);
    count(count);
    return count;
  }

  private void count(int bytes) {
    hadoops.getReadStatistics().addRemoteBytes(bytes);
    statistics.incrementBytesRead(bytes);
  }

  /** In every other case Hadoop's stream knows what to return or throw. */
  private boolean canRead(long position) {
    return !closed
        && client.isClientRunning()
        && 0 <= position
        && position < hadoops.getFileLength();
  }

  @Override
  public synchronized void seek(long target) throws IOException {
    long from = getPos();
    hadoops.seek(target);
    noteMove(from);
  }

  @Override
  public synchronized long skip(long bytes) throws IOException {
    long from = getPos();
    long skipped = hadoops.skip(bytes);
    noteMove(from);
    return skipped;
  }

  private void noteMove(long from) {
    justSought |= getPos() != from;
    if (range.isPresent() && !range.get().canReach(getPos())) {
      dropRange();
    }
  }

  private void dropRange() {
    range.ifPresent(RebuiltRange::close);
    range = Optional.empty();
  }

  @Override
  public synchronized void unbuffer() {
    dropRange();
    hadoops.unbuffer();
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    dropRange();
    hadoops.close();
  }
}

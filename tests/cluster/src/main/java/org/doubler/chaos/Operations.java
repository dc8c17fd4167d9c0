package org.doubler.chaos;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.EnumSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.ThreadUtil;
import org.apache.hadoop.util.Time;
import org.doubler.control.FilesRequest;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Line;
import org.doubler.lab.Await;
import org.doubler.lab.Client;

/**
 * The file operations of one client. Each is carried through, whatever its first attempts got done,
 * so the model never has to guess.
 */
final class Operations implements AutoCloseable {
  /** Hadoop's striped stream can wait for ever once a node and the NameNode have both failed it. */
  private static final int WRITE_SECONDS = 15;

  /** How long a closed file's last replicas may take to be reported. */
  private static final int REPORT_MILLIS = 200;

  /** How long a truncate's own recovery is given, before another is asked for. */
  private static final int RECOVERY_MILLIS = 2000;

  private static final int POLL_MILLIS = 20;

  private final DistributedFileSystem fs;
  private final Line line;
  private final Tolerance tolerance;
  private final Attempts attempts;
  private final Journal journal;

  Operations(Client client, Tolerance tolerance, Attempts attempts, Journal journal)
      throws IOException {
    this.tolerance = tolerance;
    this.attempts = attempts;
    this.journal = journal;
    // Not through the lab, which would wait to close a stream that has hung.
    fs = (DistributedFileSystem) FileSystem.get(client.configuration());
    line = client.line();
  }

  private void carryOut(String what, Attempts.Attempt attempt) {
    journal.note(Thread.currentThread().getName() + ": " + what);
    attempts.repeat(Finding.Kind.STUCK, what, attempt);
  }

  void makeFolder(String folder) throws IOException {
    fs.mkdirs(new Path(folder));
    fs.allowSnapshot(new Path(folder));
  }

  void write(String path, byte[] bytes) {
    carryOut(
        "write " + path + ", " + bytes.length + " bytes",
        () -> {
          writeOrGiveUp(path, bytes);
          if (!within(REPORT_MILLIS, () -> tolerance.survives(blocksOf(path)))) {
            throw new IOException("too much of it is on the victims");
          }
        });
  }

  /** A stream that is given up can do no harm, since the next attempt deletes its file. */
  private void writeOrGiveUp(String path, byte[] bytes) throws IOException {
    FutureTask<Void> write =
        new FutureTask<>(
            () -> {
              try (OutputStream out = fs.create(new Path(path), true)) {
                out.write(bytes);
              }
              return null;
            });
    inBackground(write);
    try {
      write.get(WRITE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException) {
        throw (RuntimeException) e.getCause();
      }
      throw e.getCause() instanceof IOException ? (IOException) e.getCause() : new IOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the campaign has ended");
    } catch (TimeoutException e) {
      write.cancel(true);
      throw new IOException("the write has hung", e);
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, Thread.currentThread().getName() + " stream");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    inBackground(() -> IOUtils.closeStream(fs));
  }

  /** Whether the file may be truncated to this length, or appended to at this length in place. */
  boolean mayRewriteAt(String path, long offset) {
    AtomicReference<LocatedBlocks> file = new AtomicReference<>();
    attempts.repeat(Finding.Kind.STUCK, "locate " + path, () -> file.set(blocksOf(path)));
    return file.get().getLocatedBlocks().stream()
        .filter(
            block ->
                block.getStartOffset() < offset
                    && offset < block.getStartOffset() + Zone.BLOCK_BYTES)
        .allMatch(tolerance::mayRewrite);
  }

  private LocatedBlocks blocksOf(String path) throws IOException {
    return fs.getClient().getLocatedBlocks(path, 0, Long.MAX_VALUE);
  }

  /** Only the first attempt is in place, since a later one could find the block anywhere. */
  void append(String path, int oldLength, byte[] more, boolean inPlace) {
    AtomicInteger tries = new AtomicInteger();
    carryOut(
        "append "
            + path
            + ", "
            + more.length
            + " bytes at "
            + oldLength
            + (inPlace ? "" : " in a new block"),
        () -> {
          boolean first = tries.getAndIncrement() == 0;
          if (!first) {
            recoverLease(path);
          }
          long done = lengthOf(path) - oldLength;
          if (done < 0 || done > more.length) {
            throw new Finding(
                Finding.Kind.WRONG_FILES,
                "a failed append changed the length of " + path + " by " + done);
          }
          EnumSet<CreateFlag> flags =
              inPlace && first && isRegular(path)
                  ? EnumSet.of(CreateFlag.APPEND)
                  : EnumSet.of(CreateFlag.APPEND, CreateFlag.NEW_BLOCK);
          if (done < more.length) {
            try (OutputStream out = fs.append(new Path(path), flags, Zone.CELL_BYTES, null)) {
              out.write(more, (int) done, more.length - (int) done);
            }
          }
        });
  }

  /**
   * Hadoop's client takes the room in the last block from the file's length. After a short block
   * that is wrong, and an append in place fails on every replica.
   */
  private boolean isRegular(String path) throws IOException {
    return blocksOf(path).getLocatedBlocks().stream()
        .allMatch(block -> block.getStartOffset() % Zone.BLOCK_BYTES == 0);
  }

  void truncate(String path, int length) {
    carryOut(
        "truncate " + path + " to " + length,
        () -> {
          if (fs.isFileClosed(new Path(path)) && lengthOf(path) > length) {
            fs.truncate(new Path(path), length);
          }
          if (!within(RECOVERY_MILLIS, () -> fs.isFileClosed(new Path(path)))) {
            recoverLease(path);
          }
        });
  }

  private void recoverLease(String path) throws IOException {
    if (!fs.recoverLease(new Path(path))
        && !within(RECOVERY_MILLIS, () -> fs.isFileClosed(new Path(path)))) {
      throw new IOException("its lease is being recovered");
    }
  }

  void concat(String target, String source) {
    carryOut(
        "concat " + target + " and " + source,
        () -> {
          if (fs.exists(new Path(source))) {
            fs.concat(new Path(target), new Path[] {new Path(source)});
          }
        });
  }

  void rename(String from, String to) {
    carryOut(
        "rename " + from + " to " + to,
        () -> {
          if (!fs.rename(new Path(from), new Path(to)) && !fs.exists(new Path(to))) {
            throw new IOException("it was refused");
          }
        });
  }

  void delete(String path) {
    carryOut("delete " + path, () -> fs.delete(new Path(path), false));
  }

  void setReplication(String path, int replicas) {
    carryOut(
        "setrep " + path + " to " + replicas,
        () -> fs.setReplication(new Path(path), (short) replicas));
  }

  /** Asks and does not wait, as a command with {@code --timeout 0} does. */
  void command(Action action, String path, long run) {
    carryOut(
        Tally.wordsOf(action) + " " + path,
        () -> line.ask(new FilesRequest(action, run, Collections.singletonList(path))));
  }

  /** {@code snapshot} is its path, as in {@code /folder/.snapshot/name}. */
  void setSnapshot(String snapshot, boolean wanted) {
    Path path = new Path(snapshot);
    carryOut(
        (wanted ? "snapshot " : "delete snapshot ") + snapshot,
        () -> {
          if (wanted && !fs.exists(path)) {
            fs.createSnapshot(path.getParent().getParent(), path.getName());
          } else if (!wanted && fs.exists(path)) {
            fs.deleteSnapshot(path.getParent().getParent(), path.getName());
          }
        });
  }

  private long lengthOf(String path) throws IOException {
    return fs.getFileStatus(new Path(path)).getLen();
  }

  private static boolean within(int millis, Await.Probe<Boolean> reached) throws IOException {
    long deadline = Time.monotonicNow() + millis;
    while (!reached.ask()) {
      if (Time.monotonicNow() > deadline) {
        return false;
      }
      ThreadUtil.sleepAtLeastIgnoreInterrupts(POLL_MILLIS);
    }
    return true;
  }
}

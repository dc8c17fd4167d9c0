package org.doubler.regroup;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSOutputStream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.AlreadyBeingCreatedException;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.RecoveryInProgressException;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.ipc.RemoteException;
import org.doubler.shell.Clock;
import org.doubler.shell.Hdfs;

/**
 * The file that the Balancer keeps open while it runs. Two movers that each kept a group within the
 * cap could together break it, so a run holds this too.
 *
 * <p>A DataNode goes on with a copy whose caller has gone. A run that ends with one in doubt leaves
 * the file behind, and the next waits for such copies to end before it plans any of its own.
 */
final class BalancerLock {
  static final Path PATH = new Path("/system/balancer.id");

  private static final int RECOVERY_TRIES = 10;
  private static final long RECOVERY_PAUSE_MILLIS = 1_000;

  private final DistributedFileSystem fs;
  private final FSDataOutputStream file;
  private final long idleMillis;
  private boolean isReleased;

  private BalancerLock(DistributedFileSystem fs, FSDataOutputStream file, long idleMillis) {
    this.fs = fs;
    this.file = file;
    this.idleMillis = idleMillis;
  }

  static BalancerLock take(DistributedFileSystem fs, Clock clock) throws IOException {
    try {
      if (!fs.exists(PATH)) {
        return new BalancerLock(fs, create(fs), Long.MAX_VALUE);
      }
      // Both times are the NameNode's. A holder that was killed has ended at no known time.
      long closedMillis = fs.isFileClosed(PATH) ? modified(fs) : Long.MAX_VALUE;
      requireNoHolder(fs, clock);
      fs.delete(PATH, false);
      FSDataOutputStream file = create(fs);
      return new BalancerLock(fs, file, Math.max(0, modified(fs) - closedMillis));
    } catch (IOException e) {
      if (e instanceof FileAlreadyExistsException
          || isRemote(e, AlreadyBeingCreatedException.class)) {
        throw new IOException(
            "the Balancer or another regroup is running, and holds "
                + PATH
                + ". One that was killed holds it for a minute more",
            e);
      }
      throw new IOException("cannot take " + PATH + ": " + Hdfs.reasonOf(e).replace('\n', ' '), e);
    }
  }

  /** An append fails while the holder renews its lease, and else makes Hadoop close the file. */
  private static void requireNoHolder(DistributedFileSystem fs, Clock clock) throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        fs.append(PATH).close();
        return;
      } catch (RemoteException e) {
        if (tries == RECOVERY_TRIES || !isRemote(e, RecoveryInProgressException.class)) {
          throw e;
        }
        clock.pause(RECOVERY_PAUSE_MILLIS);
      }
    }
  }

  private static boolean isRemote(IOException failure, Class<? extends IOException> kind) {
    return failure instanceof RemoteException
        && kind.getName().equals(((RemoteException) failure).getClassName());
  }

  private static FSDataOutputStream create(DistributedFileSystem fs) throws IOException {
    return fs.createFile(PATH).overwrite(false).replicate().recursive().build();
  }

  private static long modified(DistributedFileSystem fs) throws IOException {
    return fs.getFileStatus(PATH).getModificationTime();
  }

  /** After a minute without a word from us, as when suspended, another mover may take it over. */
  void requireHeld() throws IOException {
    HdfsFileStatus now = fs.getClient().getFileInfo(PATH.toString());
    if (now == null || now.getFileId() != ((DFSOutputStream) file.getWrappedStream()).getFileId()) {
      throw new IOException("something else has taken " + PATH + ", so this run stops");
    }
  }

  /** How long no mover had been running, at least, when this was taken. */
  long idleMillis() {
    return idleMillis;
  }

  /** Without a NameNode the file stays, which only costs the next run a wait. */
  synchronized void release(boolean isAnyCopyInDoubt) {
    if (isReleased) {
      return;
    }
    isReleased = true;
    // Closing fails if the file is no longer ours, and then it is not ours to delete.
    IOUtils.closeStream(
        () -> {
          file.close();
          if (!isAnyCopyInDoubt) {
            fs.delete(PATH, false);
          }
        });
  }
}

package org.doubler.client;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFs;
import org.apache.hadoop.fs.Hdfs;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.impl.OpenFileParameters;
import org.doubler.hadoop.ContextHdfs;

/**
 * HDFS for {@code FileContext}, with degraded reads in both layouts. Hadoop's {@link Hdfs} cannot
 * be subclassed from another package, so this passes every call on to one.
 */
public class LayeredFs extends FilterFs {
  /** Null if this Hadoop hides its client. */
  private final LayeredReads reads;

  /** Hadoop finds this constructor by its parameters. */
  public LayeredFs(URI uri, Configuration conf) throws IOException, URISyntaxException {
    super(ContextHdfs.create(uri, conf));
    reads = readsOf(hdfs(), conf);
  }

  private static LayeredReads readsOf(Hdfs hdfs, Configuration conf) {
    try {
      return new LayeredReads(ContextHdfs.clientOf(hdfs), conf, hdfs.getStatistics());
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      LayeredReads.warnOfHadoop("FileContext has no degraded reads", e);
      return null;
    }
  }

  /** Hadoop's own, for the calls that only it has, such as {@code renewDelegationToken}. */
  public final Hdfs hdfs() {
    return (Hdfs) getMyFs();
  }

  @Override
  public FSDataInputStream open(Path path) throws IOException {
    return layered(super.open(path));
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return layered(super.open(path, bufferSize));
  }

  @Override
  public CompletableFuture<FSDataInputStream> openFileWithOptions(
      Path path, OpenFileParameters parameters) throws IOException {
    return super.openFileWithOptions(path, parameters).thenApply(this::layered);
  }

  private FSDataInputStream layered(FSDataInputStream opened) {
    return reads == null ? opened : reads.over(opened);
  }

  @Override
  public FileChecksum getFileChecksum(Path path) throws IOException {
    return reads == null
        ? super.getFileChecksum(path)
        : reads.checksum(path, Long.MAX_VALUE, () -> super.getFileChecksum(path));
  }

  /** {@link FilterFs} would fetch the whole folder first, and not a page at a time. */
  @Override
  public RemoteIterator<FileStatus> listStatusIterator(Path folder) throws IOException {
    return hdfs().listStatusIterator(folder);
  }
}

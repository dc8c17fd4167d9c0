package org.doubler.client;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathHandle;
import org.apache.hadoop.hdfs.ViewDistributedFileSystem;
import org.apache.hadoop.util.functional.CallableRaisingIOE;

/**
 * Takes the place of {@link ViewDistributedFileSystem}. With a mount table, the file systems behind
 * it do the reading. For a URI that has none, Hadoop's class reads by itself, and so this one must.
 */
public class LayeredViewFileSystem extends ViewDistributedFileSystem {
  /** Null if there is a mount table. */
  private LayeredReads reads;

  @Override
  public void initialize(URI uri, Configuration conf) throws IOException {
    super.initialize(uri, conf);
    if (getMountPoints() == null) {
      reads = new LayeredReads(getClient(), conf, statistics);
    }
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return layered(super.open(path, bufferSize));
  }

  @Override
  public FSDataInputStream open(PathHandle handle, int bufferSize) throws IOException {
    return layered(super.open(handle, bufferSize));
  }

  private FSDataInputStream layered(FSDataInputStream opened) {
    return reads == null ? opened : reads.over(opened);
  }

  @Override
  public FileChecksum getFileChecksum(Path path) throws IOException {
    return checksum(path, Long.MAX_VALUE, () -> super.getFileChecksum(path));
  }

  @Override
  public FileChecksum getFileChecksum(Path path, long length) throws IOException {
    return checksum(path, length, () -> super.getFileChecksum(path, length));
  }

  private FileChecksum checksum(Path path, long length, CallableRaisingIOE<FileChecksum> hadoops)
      throws IOException {
    return reads == null ? hadoops.apply() : reads.checksum(fixRelativePart(path), length, hadoops);
  }
}

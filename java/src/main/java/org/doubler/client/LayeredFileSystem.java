package org.doubler.client;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathHandle;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** Hadoop's HDFS client, with degraded reads in both layouts. Everything else is unchanged. */
public class LayeredFileSystem extends DistributedFileSystem {
  private LayeredReads reads;

  @Override
  public void initialize(URI uri, Configuration conf) throws IOException {
    super.initialize(uri, conf);
    reads = new LayeredReads(getClient(), conf, statistics);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return reads.over(super.open(path, bufferSize));
  }

  @Override
  public FSDataInputStream open(PathHandle handle, int bufferSize) throws IOException {
    return reads.over(super.open(handle, bufferSize));
  }

  @Override
  public FileChecksum getFileChecksum(Path path) throws IOException {
    return reads.checksum(fixRelativePart(path), Long.MAX_VALUE, () -> super.getFileChecksum(path));
  }

  @Override
  public FileChecksum getFileChecksum(Path path, long length) throws IOException {
    return reads.checksum(fixRelativePart(path), length, () -> super.getFileChecksum(path, length));
  }
}

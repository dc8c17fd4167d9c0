package org.doubler.client;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.hadoop.crypto.CryptoInputStream;
import org.apache.hadoop.hdfs.DFSInputStream;
import org.apache.hadoop.hdfs.ReadStatistics;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;

/**
 * The type that HBase, libhdfs and others expect from HDFS. Every read, present or future, goes to
 * the layered stream, and every question about HDFS goes to Hadoop's.
 */
final class LayeredDataInputStream extends HdfsDataInputStream {
  private final DFSInputStream hadoops;

  LayeredDataInputStream(DFSInputStream hadoops, InputStream layered) {
    super(hadoops);
    this.hadoops = hadoops;
    in = layered;
  }

  /** The type that Hadoop gives. Reading from it is safe: Hadoop's stream keeps the position. */
  @Override
  public InputStream getWrappedStream() {
    return in instanceof CryptoInputStream ? in : hadoops;
  }

  @Override
  public DatanodeInfo getCurrentDatanode() {
    return hadoops.getCurrentDatanode();
  }

  @Override
  public ExtendedBlock getCurrentBlock() {
    return hadoops.getCurrentBlock();
  }

  @Override
  public List<LocatedBlock> getAllBlocks() throws IOException {
    return hadoops.getAllBlocks();
  }

  @Override
  public long getVisibleLength() {
    return hadoops.getFileLength();
  }

  @Override
  public ReadStatistics getReadStatistics() {
    return hadoops.getReadStatistics();
  }

  @Override
  public void clearReadStatistics() {
    hadoops.clearReadStatistics();
  }
}

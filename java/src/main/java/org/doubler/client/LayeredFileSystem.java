package org.doubler.client;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.CryptoInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathHandle;
import org.apache.hadoop.hdfs.DFSStripedInputStream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.util.Time;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.engine.Library;
import org.doubler.hadoop.Decryption;
import org.doubler.hadoop.StripedStream;
import org.doubler.repair.MissingAgents;
import org.doubler.striped.StripedCodes;

/** Hadoop's HDFS client, with layered reads of lost cells. Everything else is unchanged. */
public class LayeredFileSystem extends DistributedFileSystem {
  private final MissingAgents missingAgents = new MissingAgents(Time::monotonicNow);
  private ClientRack rack;
  private int timeoutMillis;
  private volatile StripedStream.Access access;

  @Override
  public void initialize(URI uri, Configuration conf) throws IOException {
    super.initialize(uri, conf);
    Settings.check(conf);
    rack = new ClientRack(conf);
    timeoutMillis = (int) Settings.TIMEOUT.read(conf).toMillis();
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return layered(super.open(path, bufferSize));
  }

  @Override
  public FSDataInputStream open(PathHandle handle, int bufferSize) throws IOException {
    return layered(super.open(handle, bufferSize));
  }

  /** Replicated files, and those still being written, keep Hadoop's own stream. */
  private FSDataInputStream layered(FSDataInputStream opened) {
    InputStream outer = opened.getWrappedStream();
    CryptoInputStream decrypting =
        outer instanceof CryptoInputStream ? (CryptoInputStream) outer : null;
    InputStream inner = decrypting == null ? outer : decrypting.getWrappedStream();
    if (!(inner instanceof DFSStripedInputStream)
        || opened instanceof LayeredDataInputStream
        || !Library.isAvailable()) {
      return opened;
    }
    try {
      if (access == null) {
        access = new StripedStream.Access();
      }
      StripedStream hadoops = new StripedStream(access, (DFSStripedInputStream) inner);
      if (!StripedCodes.covers(hadoops.policy()) || hadoops.isBeingWritten()) {
        return opened;
      }
      ClientSite site = new ClientSite(hadoops, getConf(), statistics);
      DegradedReader reader = new DegradedReader(hadoops, site, rack, missingAgents, timeoutMillis);
      InputStream layered = new LayeredInputStream(hadoops, reader);
      return new LayeredDataInputStream(
          hadoops.stream(), decrypting == null ? layered : Decryption.like(decrypting, layered));
    } catch (ReflectiveOperationException | IOException | RuntimeException | LinkageError e) {
      Warnings.once(
          String.format(
              "DoubleR cannot hook into Hadoop %s, so Hadoop's own code reads lost cells: %s",
              VersionInfo.getVersion(), e));
      return opened;
    }
  }
}

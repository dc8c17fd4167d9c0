package org.doubler.client;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.CryptoInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathHandle;
import org.apache.hadoop.fs.PathIOException;
import org.apache.hadoop.hdfs.DFSInputStream;
import org.apache.hadoop.hdfs.DFSStripedInputStream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.util.Time;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.engine.Library;
import org.doubler.hadoop.Decryption;
import org.doubler.hadoop.ReplicatedStream;
import org.doubler.hadoop.RetryPause;
import org.doubler.hadoop.StripedStream;
import org.doubler.repair.MissingAgents;
import org.doubler.striped.StripedCodes;

/** Hadoop's HDFS client, with degraded reads in both layouts. Everything else is unchanged. */
public class LayeredFileSystem extends DistributedFileSystem {
  private final MissingAgents missingAgents = new MissingAgents(Time::monotonicNow);
  private ClientRack rack;
  private int timeoutMillis;
  private long heartbeatMillis;
  private ClientDialer dialer;
  private Agents agents;
  private volatile StripedStream.Access stripedAccess;
  private Optional<ReplicatedStream.Access> replicatedAccess = Optional.empty();

  @Override
  public void initialize(URI uri, Configuration conf) throws IOException {
    super.initialize(uri, conf);
    Settings.check(conf);
    rack = new ClientRack(conf);
    timeoutMillis = (int) Settings.TIMEOUT.read(conf).toMillis();
    heartbeatMillis = Settings.heartbeatMillis(conf);
    dialer = new ClientDialer(getClient(), conf);
    agents = new Agents(dialer, rack, timeoutMillis);
    try {
      ReplicatedStream.Access access = new ReplicatedStream.Access();
      RetryPause.hook(getClient(), conf);
      replicatedAccess = Optional.of(access);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      warnOfHadoop("RAID blocks cannot be read while they are missing", e);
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
    InputStream outer = opened.getWrappedStream();
    CryptoInputStream decrypting =
        outer instanceof CryptoInputStream ? (CryptoInputStream) outer : null;
    InputStream inner = decrypting == null ? outer : decrypting.getWrappedStream();
    if (!(inner instanceof DFSInputStream) || opened instanceof LayeredDataInputStream) {
      return opened;
    }
    DFSInputStream hadoops = (DFSInputStream) inner;
    try {
      Optional<InputStream> layered =
          hadoops instanceof DFSStripedInputStream
              ? overStriped((DFSStripedInputStream) hadoops)
              : overReplicated(hadoops);
      if (!layered.isPresent()) {
        return opened;
      }
      return new LayeredDataInputStream(
          hadoops, decrypting == null ? layered.get() : Decryption.like(decrypting, layered.get()));
    } catch (ReflectiveOperationException | IOException | RuntimeException | LinkageError e) {
      warnOfHadoop("Hadoop's own code reads lost cells and blocks", e);
      return opened;
    }
  }

  /** A striped file that is still being written keeps Hadoop's own stream. */
  private Optional<InputStream> overStriped(DFSStripedInputStream stream)
      throws ReflectiveOperationException, IOException {
    if (!Library.isAvailable()) {
      return Optional.empty();
    }
    if (stripedAccess == null) {
      stripedAccess = new StripedStream.Access();
    }
    StripedStream hadoops = new StripedStream(stripedAccess, stream);
    if (!StripedCodes.covers(hadoops.policy()) || hadoops.isBeingWritten()) {
      return Optional.empty();
    }
    ClientSite site =
        new ClientSite(
            hadoops.client() == getClient()
                ? dialer
                : new ClientDialer(hadoops.client(), getConf()),
            getConf(),
            ClientSite.countingIn(stream.getReadStatistics(), statistics));
    DegradedReader reader = new DegradedReader(hadoops, site, rack, missingAgents, timeoutMillis);
    return Optional.of(new LayeredInputStream(hadoops, reader));
  }

  private Optional<InputStream> overReplicated(DFSInputStream stream) {
    return replicatedAccess
        .map(access -> new ReplicatedStream(access, stream))
        .filter(hadoops -> hadoops.client() == getClient())
        .map(
            hadoops ->
                new RaidInputStream(
                    hadoops, new Detours(hadoops, agents, heartbeatMillis), statistics));
  }

  @Override
  public FileChecksum getFileChecksum(Path path) throws IOException {
    try {
      return super.getFileChecksum(path);
    } catch (PathIOException blockMissing) {
      return degradedChecksum(path, Long.MAX_VALUE, blockMissing);
    }
  }

  @Override
  public FileChecksum getFileChecksum(Path path, long length) throws IOException {
    try {
      return super.getFileChecksum(path, length);
    } catch (PathIOException blockMissing) {
      return degradedChecksum(path, length, blockMissing);
    }
  }

  private FileChecksum degradedChecksum(Path path, long length, PathIOException failure)
      throws IOException {
    try {
      return DegradedChecksum.of(agents, makeQualified(path).toUri().getPath(), length, failure);
    } catch (ReflectiveOperationException | LinkageError e) {
      warnOfHadoop("a RAID file has no checksum while a block is missing", e);
      throw failure;
    }
  }

  private static void warnOfHadoop(String consequence, Throwable cause) {
    Warnings.once(
        String.format(
            "DoubleR cannot hook into Hadoop %s, so %s: %s",
            VersionInfo.getVersion(), consequence, cause));
  }
}

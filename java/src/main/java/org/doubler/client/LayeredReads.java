package org.doubler.client;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.CryptoInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIOException;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DFSInputStream;
import org.apache.hadoop.hdfs.DFSStripedInputStream;
import org.apache.hadoop.util.Time;
import org.apache.hadoop.util.VersionInfo;
import org.apache.hadoop.util.functional.CallableRaisingIOE;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.engine.Library;
import org.doubler.hadoop.Decryption;
import org.doubler.hadoop.ReplicatedStream;
import org.doubler.hadoop.RetryPause;
import org.doubler.hadoop.StripedStream;
import org.doubler.repair.MissingAgents;
import org.doubler.striped.StripedCodes;

/** Adds degraded reads to one of Hadoop's clients, whichever kind of file system owns it. */
final class LayeredReads {
  private final DFSClient client;
  private final Configuration conf;
  private final FileSystem.Statistics statistics;
  private final MissingAgents missingAgents = new MissingAgents(Time::monotonicNow);
  private final ClientRack rack;
  private final int timeoutMillis;
  private final long heartbeatMillis;
  private final ClientDialer dialer;
  private final Agents agents;
  private final Optional<ReplicatedStream.Access> replicatedAccess;
  private volatile StripedStream.Access stripedAccess;

  /** {@code client} must be new, and made from {@code conf}. */
  LayeredReads(DFSClient client, Configuration conf, FileSystem.Statistics statistics) {
    this.client = client;
    this.conf = conf;
    this.statistics = statistics;
    Settings.check(conf);
    rack = new ClientRack(conf);
    timeoutMillis = (int) Settings.TIMEOUT.read(conf).toMillis();
    heartbeatMillis = Settings.heartbeatMillis(conf);
    dialer = new ClientDialer(client, conf);
    agents = new Agents(dialer, rack, timeoutMillis);
    replicatedAccess = hook(client, conf);
  }

  private static Optional<ReplicatedStream.Access> hook(DFSClient client, Configuration conf) {
    try {
      ReplicatedStream.Access access = new ReplicatedStream.Access();
      RetryPause.hook(client, conf);
      return Optional.of(access);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      warnOfHadoop("RAID blocks cannot be read while they are missing", e);
      return Optional.empty();
    }
  }

  FSDataInputStream over(FSDataInputStream opened) {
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
            hadoops.client() == client ? dialer : new ClientDialer(hadoops.client(), conf),
            conf,
            ClientSite.countingIn(stream.getReadStatistics(), statistics));
    DegradedReader reader = new DegradedReader(hadoops, site, rack, missingAgents, timeoutMillis);
    return Optional.of(new LayeredInputStream(hadoops, reader));
  }

  private Optional<InputStream> overReplicated(DFSInputStream stream) {
    return replicatedAccess
        .map(access -> new ReplicatedStream(access, stream))
        .filter(hadoops -> hadoops.client() == client)
        .map(
            hadoops ->
                new RaidInputStream(
                    hadoops, new Detours(hadoops, agents, heartbeatMillis), statistics));
  }

  /** Hadoop's checksum of the first {@code length} bytes, or the agents' if a block is missing. */
  FileChecksum checksum(Path absolute, long length, CallableRaisingIOE<FileChecksum> hadoops)
      throws IOException {
    try {
      return hadoops.apply();
    } catch (PathIOException blockMissing) {
      try {
        return DegradedChecksum.of(agents, absolute.toUri().getPath(), length, blockMissing);
      } catch (ReflectiveOperationException | LinkageError e) {
        warnOfHadoop("a RAID file has no checksum while a block is missing", e);
        throw blockMissing;
      }
    }
  }

  static void warnOfHadoop(String consequence, Throwable cause) {
    Warnings.once(
        String.format(
            "DoubleR cannot hook into Hadoop %s, so %s: %s",
            VersionInfo.getVersion(), consequence, cause));
  }
}

package org.doubler.datanode;

import java.util.List;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.metrics.DataNodeMetrics;
import org.apache.hadoop.hdfs.util.DataTransferThrottler;
import org.doubler.repair.Meter;
import org.doubler.wire.Replica;

/** Keeps Hadoop's reconstruction metrics true, and obeys its throttles, during one repair. */
final class RepairMeter implements Meter, AutoCloseable {
  private final DataNode dataNode;
  private final DataNodeMetrics hadoops;
  private final Meter agents;

  /** To Hadoop, a DataNode at this node's own address is not remote. */
  private final boolean hasRemoteHelpers;

  // Summed first: Hadoop counts milliseconds, and a strip takes less than one.
  private long readingNanos;
  private long codingNanos;
  private long writingNanos;

  RepairMeter(DataNode dataNode, Meter agents, List<Replica> helpers) {
    this.dataNode = dataNode;
    this.agents = agents;
    hadoops = dataNode.getMetrics();
    String address = dataNode.getDatanodeId().getIpAddr();
    hasRemoteHelpers = helpers.stream().anyMatch(from -> !from.node().getIpAddr().equals(address));
  }

  @Override
  public void received(Origin origin, int bytes) {
    agents.received(origin, bytes);
    hadoops.incrECReconstructionBytesRead(bytes);
    if (hasRemoteHelpers && origin != Origin.OWN_DISK) {
      hadoops.incrECReconstructionRemoteBytesRead(bytes);
    }
    throttle(dataNode.getEcReconstuctReadThrottler(), bytes);
  }

  @Override
  public void crossedFrom(String rack, int bytes) {
    agents.crossedFrom(rack, bytes);
  }

  @Override
  public void waited(Origin origin, long nanos) {
    agents.waited(origin, nanos);
    readingNanos += nanos;
  }

  @Override
  public void coded(Role role, long nanos) {
    agents.coded(role, nanos);
    codingNanos += nanos;
  }

  @Override
  public void buffered(long bytes) {
    agents.buffered(bytes);
  }

  void wrote(int bytes, long nanos) {
    writingNanos += nanos;
    hadoops.incrECReconstructionBytesWritten(bytes);
    throttle(dataNode.getEcReconstuctWriteThrottler(), bytes);
  }

  private static void throttle(DataTransferThrottler throttler, int bytes) {
    if (throttler != null) {
      throttler.throttle(bytes);
    }
  }

  @Override
  public void close() {
    hadoops.incrECDecodingTime(codingNanos);
    hadoops.incrECReconstructionReadTime(roundUpToMillis(readingNanos));
    hadoops.incrECReconstructionDecodingTime(roundUpToMillis(codingNanos));
    hadoops.incrECReconstructionWriteTime(roundUpToMillis(writingNanos));
  }

  /** Cutting the fraction off would report no time at all for any number of small blocks. */
  private static long roundUpToMillis(long nanos) {
    return (nanos + 999_999) / 1_000_000;
  }
}

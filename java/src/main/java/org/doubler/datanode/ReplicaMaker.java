package org.doubler.datanode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.Time;
import org.doubler.repair.MissingAgents;
import org.doubler.repair.Rebuild;
import org.doubler.wire.Destination;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decodes lost blocks on this node and stores them, here or elsewhere: all of each, or none. */
final class ReplicaMaker {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaMaker.class);

  /** Is told of each strip, and cancels the work by throwing. */
  interface Progress {
    void advanced() throws IOException;
  }

  private final DataNode dataNode;
  private final DataNodeSite site;
  private final AgentMetrics metrics;
  private final MissingAgents missingAgents = new MissingAgents(Time::monotonicNow);
  private volatile boolean stopped;

  ReplicaMaker(DataNode dataNode, DataNodeSite site, AgentMetrics metrics) {
    this.dataNode = dataNode;
    this.site = site;
    this.metrics = metrics;
  }

  MissingAgents missingAgents() {
    return missingAgents;
  }

  /** Ends every repair at its next strip, before the DataNode closes its disks. */
  void stop() {
    stopped = true;
  }

  Rebuild newRebuild(Stripe stripe, String ownRack, int timeoutMillis) {
    return new Rebuild(site, ownRack, stripe, missingAgents, timeoutMillis);
  }

  void make(RebuildRequest request, String ownRack, Progress progress) throws IOException {
    List<Destination> destinations = request.destinations();
    int[] wanted = destinations.stream().mapToInt(to -> to.replica().index()).toArray();
    Rebuild rebuild = newRebuild(request.stripe(), ownRack, request.timeoutMillis());
    try (RepairMeter meter = new RepairMeter(dataNode, metrics);
        Writers writers = new Writers(request, meter, progress)) {
      rebuild.run(wanted, 0, Long.MAX_VALUE, writers, meter);
      for (Destination to : destinations) {
        writers.commit(to.replica());
      }
    }
  }

  /** They open at the first strip, when the checksum of the stripe's replicas is known. */
  private final class Writers implements Rebuild.Sink, AutoCloseable {
    private final RebuildRequest request;
    private final RepairMeter meter;
    private final Progress progress;
    private final Map<Integer, ReplicaWriter> byBlock = new LinkedHashMap<>();

    Writers(RebuildRequest request, RepairMeter meter, Progress progress) {
      this.request = request;
      this.meter = meter;
      this.progress = progress;
    }

    @Override
    public void storedWith(DataChecksum checksum) throws IOException {
      for (Destination to : request.destinations()) {
        Replica replica = to.replica();
        if (!byBlock.containsKey(replica.index())) {
          long length = replica.block().getNumBytes();
          byBlock.put(replica.index(), new ReplicaWriter(open(to, checksum), checksum, length));
        }
      }
    }

    private ReplicaWriter.Store open(Destination to, DataChecksum checksum) throws IOException {
      if (site.holds(to.replica())) {
        return new DiskStore(dataNode, to, checksum);
      }
      return new RemoteStore(
          dataNode, site.connect(to.replica(), request.timeoutMillis()), to, checksum);
    }

    @Override
    public void accept(int block, long offset, ByteBuffer bytes) throws IOException {
      if (stopped) {
        throw new IOException("the DataNode is shutting down");
      }
      int length = bytes.remaining();
      long began = System.nanoTime();
      byBlock.get(block).write(offset, bytes);
      meter.wrote(length, System.nanoTime() - began);
      progress.advanced();
    }

    void commit(Replica replica) throws IOException {
      byBlock.get(replica.index()).commit();
      metrics.blocksRebuilt.incr();
      LOG.info("Rebuilt {}, {} bytes", replica, replica.block().getNumBytes());
    }

    @Override
    public void close() {
      byBlock.values().forEach(writer -> IOUtils.cleanupWithLogger(LOG, writer));
    }
  }
}

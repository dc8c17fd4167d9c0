package org.doubler.datanode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.Time;
import org.doubler.config.Settings;
import org.doubler.engine.Judgement;
import org.doubler.repair.CheckedRebuild;
import org.doubler.repair.MissingAgents;
import org.doubler.repair.Progress;
import org.doubler.repair.Rebuild;
import org.doubler.repair.StripeAudit;
import org.doubler.repair.StripeCheck;
import org.doubler.wire.Destination;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decodes lost blocks on this node and stores them, here or elsewhere: all of each, or none. */
final class ReplicaMaker {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaMaker.class);

  private final DataNode dataNode;
  private final DataNodeSite site;
  private final AgentMetrics metrics;
  private final MissingAgents missingAgents = new MissingAgents(Time::monotonicNow);
  private final boolean checks;
  private volatile boolean stopped;

  ReplicaMaker(DataNode dataNode, DataNodeSite site, AgentMetrics metrics) {
    this.dataNode = dataNode;
    this.site = site;
    this.metrics = metrics;
    // Whoever has Hadoop validate its repairs expects no less of ours.
    checks =
        Settings.CHECK.read(dataNode.getConf())
            || dataNode
                .getConf()
                .getBoolean(DFSConfigKeys.DFS_DN_EC_RECONSTRUCTION_VALIDATION_KEY, false);
  }

  boolean checksRepairs() {
    return checks;
  }

  /** In Hadoop's metrics, as for a task that failed its own validation. */
  void countRefusal() {
    dataNode.getMetrics().incrECInvalidReconstructionTasks();
    dataNode.getMetrics().incrECFailedReconstructionTasks();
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
    Function<Stripe, Rebuild> rebuilds = from -> newRebuild(from, ownRack, request.timeoutMillis());
    Stripe stripe = request.stripe();
    try (RepairMeter meter =
        new RepairMeter(dataNode, metrics.ofRepair(metrics), stripe.survivors())) {
      if (checks) {
        try (StripeCheck check =
            StripeCheck.begin(site, ownRack, stripe, request.timeoutMillis(), meter)) {
          note(
              new CheckedRebuild(stripe, wanted, check, rebuilds, meter, progress)
                  .run(() -> new Writers(request, meter, progress)));
        }
      } else {
        try (Writers writers = new Writers(request, meter, progress)) {
          rebuilds.apply(stripe).run(wanted, 0, Long.MAX_VALUE, writers, meter);
          writers.commit();
        }
      }
    }
  }

  /**
   * A wrong replica is not reported: if earlier repairs spread damage, it may be the one that is
   * right.
   */
  private void note(StripeAudit audit) {
    if (audit.kind() != Judgement.Kind.UNCHECKED) {
      metrics.checkedRepairs.incr();
    }
    for (Replica wrong : audit.wrong()) {
      LOG.error(
          "{} has valid CRCs and wrong bytes, so the repair did without it. Run DoubleR's scrub on its file.",
          wrong);
      metrics.wrongSurvivors.incr();
    }
  }

  /** They open at the first strip, when the checksum of the stripe's replicas is known. */
  private final class Writers implements CheckedRebuild.Draft {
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

    @Override
    public void commit() throws IOException {
      for (Destination to : request.destinations()) {
        Replica replica = to.replica();
        byBlock.get(replica.index()).commit();
        metrics.blocksRebuilt.incr();
        metrics.bytesRebuilt.incr(replica.block().getNumBytes());
        if (!replica.rack().equals(request.decoder().rack())) {
          metrics.repairCrossRackBytes.incr(replica.block().getNumBytes());
        }
        LOG.info("Rebuilt {}, {} bytes", replica, replica.block().getNumBytes());
      }
    }

    @Override
    public void close() {
      byBlock.values().forEach(writer -> IOUtils.cleanupWithLogger(LOG, writer));
    }
  }
}

package org.doubler.datanode;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.Collections;
import java.util.concurrent.Semaphore;
import org.apache.hadoop.util.Time;
import org.doubler.engine.Library;
import org.doubler.hadoop.BlockTokens;
import org.doubler.hadoop.TransferPort;
import org.doubler.repair.Pipeline;
import org.doubler.repair.Progress;
import org.doubler.repair.Site;
import org.doubler.repair.StripeCheck;
import org.doubler.wire.Destination;
import org.doubler.wire.Fault;
import org.doubler.wire.FingerprintRequest;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.RangeRequest;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Reception;
import org.doubler.wire.Replica;
import org.doubler.wire.Reply;
import org.doubler.wire.StepRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers other agents and clients. The caller brings a token for every block that is read or
 * written, so it gets nothing that the DataNodes would refuse it. Only a {@link DegradedRead} makes
 * tokens, to rebuild the very block that its caller may read.
 */
final class AgentServer implements TransferPort.Guest, Reply.Handler {
  private static final Logger LOG = LoggerFactory.getLogger(AgentServer.class);

  /**
   * Past this a caller is refused at once, and reads the blocks itself. Nobody waits in a cycle.
   */
  private static final int MAX_RUNNING_REQUESTS = 64;

  private static final int PROGRESS_INTERVAL_MILLIS = 500;

  private final DataNodeSite site;
  private final BlockTokens tokens;
  private final ReplicaMaker maker;
  private final RaidAgent raid;
  private final AgentMetrics metrics;
  private final Reception reception;
  private final Semaphore running = new Semaphore(MAX_RUNNING_REQUESTS);

  /** Apart from the rest, since a reader may sit on its range for minutes. */
  private final Semaphore reading = new Semaphore(MAX_RUNNING_REQUESTS);

  /** Apart too, so that no scrub can crowd out the repairs. */
  private final Semaphore fingerprinting = new Semaphore(MAX_RUNNING_REQUESTS);

  AgentServer(
      DataNodeSite site,
      BlockTokens tokens,
      ReplicaMaker maker,
      RaidAgent raid,
      AgentMetrics metrics,
      int timeoutMillis) {
    reception = new Reception(timeoutMillis);
    this.raid = raid;
    this.site = site;
    this.tokens = tokens;
    this.maker = maker;
    this.metrics = metrics;
  }

  @Override
  public boolean serve(InputStream in, OutputStream out) {
    try {
      new Reply(in, out, reception).serve(this);
      return true;
    } catch (IOException e) {
      // Routine: a caller that plans again simply hangs up. Real faults are logged by the caller.
      LOG.debug("A request ended early", e);
    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
      LOG.warn("A request failed", e);
    }
    return false;
  }

  @Override
  public void runStep(StepRequest request, Reply reply) throws IOException {
    checkCanServe(request.host());
    StripedLimits.check(request);
    checkReads(request.replicas());
    relay(site, request, reply);
  }

  @Override
  public void runLinkedStep(StepRequest request, Reply reply) throws IOException {
    checkCanServe(request.host());
    for (Replica replica : request.replicas()) {
      checkLinkRead(replica);
    }
    relay(raid.poolOf(request.host()).site, request, reply);
  }

  private void relay(Site at, StepRequest request, Reply reply) throws IOException {
    admit(running, request.host());
    try {
      metrics.stepsServed.incr();
      Pipeline.relay(at, request, reply, metrics);
    } finally {
      running.release();
    }
  }

  /** Like Hadoop's READ_BLOCK, this is bounded by the DataNode's limit on connections alone. */
  @Override
  public void readLink(LinkRequest request, Reply reply) throws IOException {
    checkCanServe(request.replica());
    checkLinkRead(request.replica());
    raid.poolOf(request.replica()).site.serve(request, reply);
  }

  @Override
  public void checkLink(LinkRequest request, Reply reply) throws IOException {
    checkCanServe(request.replica());
    checkLinkRead(request.replica());
    raid.poolOf(request.replica()).site.check(request, progressTo(reply));
  }

  @Override
  public void readRange(RangeRequest request, Reply reply) throws IOException {
    checkCanServe(request.block());
    checkReads(Collections.singleton(request.block()));
    RaidPool pool = raid.poolOf(request.block());
    admit(reading, request.block());
    try {
      DegradedRead.serve(pool, request, reply, progressTo(reply), metrics);
    } finally {
      reading.release();
    }
  }

  @Override
  public long[] fingerprint(FingerprintRequest request, Reply reply) throws IOException {
    Replica replica = request.replica();
    checkCanServe(replica);
    if (request.isLink()) {
      checkLinkRead(replica);
    } else {
      checkReads(Collections.singleton(replica));
    }
    Site at = request.isLink() ? raid.poolOf(replica).site : site;
    Progress progress = progressTo(reply);
    admit(fingerprinting, replica);
    try {
      return StripeCheck.take(
          at, request, /* timeoutMillis= */ 0, (block, offset, bytes) -> progress.advanced());
    } catch (IOException e) {
      throw new Fault(Fault.Kind.UNREADABLE, replica, e);
    } finally {
      fingerprinting.release();
    }
  }

  private void checkLinkRead(Replica replica) throws Fault {
    try {
      tokens.checkReadLink(replica.token(), replica.block());
    } catch (IOException | RuntimeException e) {
      throw denied(replica, e);
    }
  }

  @Override
  public void rebuild(RebuildRequest request, Reply reply) throws IOException {
    checkCanServe(request.decoder());
    StripedLimits.check(request);
    checkReads(request.stripe().survivors());
    for (Destination to : request.destinations()) {
      Replica replica = to.replica();
      try {
        tokens.checkWrite(replica.token(), replica.block(), to.storageType(), to.storageId());
      } catch (IOException | RuntimeException e) {
        throw denied(replica, e);
      }
    }
    admit(running, request.decoder());
    try {
      maker.make(request, request.decoder().rack(), progressTo(reply));
    } finally {
      running.release();
    }
  }

  private static Progress progressTo(Reply reply) {
    return new Progress() {
      private long dueMillis = Time.monotonicNow();

      @Override
      public void advanced() throws IOException {
        if (Time.monotonicNow() >= dueMillis) {
          reply.working();
          dueMillis = Time.monotonicNow() + PROGRESS_INTERVAL_MILLIS;
        }
      }
    };
  }

  private void checkCanServe(Replica own) throws Fault {
    if (!Library.isAvailable()) {
      throw new Fault(Fault.Kind.NO_AGENT, own.index(), "the agent has no native library");
    }
    if (!site.holds(own)) {
      throw new Fault(Fault.Kind.UNREADABLE, own.index(), "this is not the node " + own.nodeId());
    }
  }

  private void checkReads(Collection<Replica> replicas) throws Fault {
    for (Replica replica : replicas) {
      try {
        tokens.checkRead(replica.token(), replica.block());
      } catch (IOException | RuntimeException e) {
        throw denied(replica, e);
      }
    }
  }

  private static Fault denied(Replica replica, Exception cause) {
    LOG.warn("Refused a request for {}: {}", replica.block(), cause.toString());
    return new Fault(Fault.Kind.DENIED, replica, cause);
  }

  private static void admit(Semaphore places, Replica own) throws Fault {
    if (!places.tryAcquire()) {
      String message = "the agent is at its limit of " + MAX_RUNNING_REQUESTS + " requests";
      throw new Fault(Fault.Kind.REFUSED, own.index(), message);
    }
  }
}

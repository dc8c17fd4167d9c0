package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.metrics2.lib.MutableCounterLong;
import org.doubler.config.Warnings;
import org.doubler.engine.UnrecoverableException;
import org.doubler.hadoop.BlockTokens;
import org.doubler.hadoop.ReconstructionPool;
import org.doubler.hadoop.ReconstructionTask;
import org.doubler.hadoop.ReconstructionTask.Holder;
import org.doubler.repair.CheckedRebuild;
import org.doubler.repair.DirectCost;
import org.doubler.striped.BlockGroups;
import org.doubler.striped.StripedCodes;
import org.doubler.wire.Destination;
import org.doubler.wire.Fault;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does the NameNode's reconstruction tasks with layered plans, or hands them back to Hadoop. */
final class BlockFixer implements ReconstructionPool.Substitute {
  private static final Logger LOG = LoggerFactory.getLogger(BlockFixer.class);

  private final DataNodeSite site;
  private final BlockTokens tokens;
  private final ReplicaMaker maker;
  private final AgentMetrics metrics;
  private final PausedPools pauses;
  private final int timeoutMillis;

  BlockFixer(
      DataNodeSite site,
      BlockTokens tokens,
      ReplicaMaker maker,
      AgentMetrics metrics,
      PausedPools pauses,
      int timeoutMillis) {
    this.pauses = pauses;
    this.site = site;
    this.tokens = tokens;
    this.maker = maker;
    this.metrics = metrics;
    this.timeoutMillis = timeoutMillis;
  }

  @Override
  public boolean tryToRun(ReconstructionTask task) {
    if (!pauses.mayRepair(task.group.getBlockPoolId())) {
      metrics.pausedRepairs.incr();
      return false;
    }
    try {
      if (StripedCodes.covers(task.policy)) {
        fix(stripeOf(task), destinationsOf(task));
        metrics.layeredRepairs.incr();
        return true;
      }
      Warnings.once("DoubleR has no code for " + task.policy.getName() + ", so Hadoop repairs it.");
      metrics.fallbacksNoCode.incr();
    } catch (CheckedRebuild.Refusal e) {
      LOG.error(
          "{} is not repaired, since {}. Run DoubleR's scrub on its file.",
          task.group,
          e.getMessage(),
          e.getCause());
      metrics.refusedRepairs.incr();
      maker.countRefusal();
      return true;
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      LOG.warn("The layered repair of {} failed, so Hadoop's own will run", task.group, e);
      causeOf(e).incr();
    }
    metrics.fallbacks.incr();
    return false;
  }

  private MutableCounterLong causeOf(Throwable failure) {
    if (failure instanceof Fault || failure instanceof UnrecoverableException) {
      return metrics.fallbacksHelpers;
    }
    return failure instanceof IOException ? metrics.fallbacksTarget : metrics.fallbacksOther;
  }

  /** Hadoop's way: this node fetches the survivors once, and sends each other target its block. */
  private static long directCrossRackBytes(Stripe stripe, List<Replica> toMake, String ownRack) {
    int[] wanted = toMake.stream().mapToInt(Replica::index).toArray();
    return DirectCost.crossRackBytes(stripe, wanted, ownRack)
        + toMake.stream()
            .filter(replica -> !replica.rack().equals(ownRack))
            .mapToLong(replica -> replica.block().getNumBytes())
            .sum();
  }

  /** Other targets decode their own blocks where that is cheaper. What they fail at, we do. */
  private void fix(Stripe stripe, Map<Integer, Destination> destinations) throws IOException {
    List<Replica> toMake =
        destinations.values().stream().map(Destination::replica).collect(toList());
    String ownRack =
        toMake.stream()
            .filter(site::holds)
            .findFirst()
            .orElseThrow(() -> new IOException("this node is none of the task's targets"))
            .rack();

    long directBytes = directCrossRackBytes(stripe, toMake, ownRack);
    List<RebuildRequest> own = new ArrayList<>();
    List<Handover> handovers = new ArrayList<>();
    try {
      for (int[] blocks : sharesOf(stripe, toMake, ownRack)) {
        List<Destination> share =
            Arrays.stream(blocks).mapToObj(destinations::get).collect(toList());
        RebuildRequest request = new RebuildRequest(stripe, share, timeoutMillis);
        // Another target might not check what it decodes.
        if (site.holds(request.decoder()) || maker.checksRepairs()) {
          own.add(request);
        } else {
          handovers.add(new Handover(site, request, maker.missingAgents()));
        }
      }
      for (RebuildRequest request : own) {
        maker.make(request, ownRack, () -> {});
      }
      for (Handover handover : handovers) {
        if (!handover.awaitSuccess()) {
          maker.make(handover.request(), ownRack, () -> {});
        }
      }
    } finally {
      handovers.forEach(Handover::close);
    }
    metrics.directCrossRackBytes.incr(directBytes);
  }

  private List<int[]> sharesOf(Stripe stripe, List<Replica> toMake, String ownRack)
      throws IOException {
    return maker.checksRepairs()
        ? Collections.singletonList(toMake.stream().mapToInt(Replica::index).toArray())
        : maker.newRebuild(stripe, ownRack, timeoutMillis).shareAmong(toMake);
  }

  private Stripe stripeOf(ReconstructionTask task) throws IOException {
    List<Replica> survivors = new ArrayList<>();
    for (Holder source : task.sources) {
      ExtendedBlock block = BlockGroups.block(task.policy, task.group, source.index);
      survivors.add(new Replica(source.index, block, source.node, tokens.toRead(block)));
    }
    return BlockGroups.stripe(task.policy, task.group, survivors);
  }

  private Map<Integer, Destination> destinationsOf(ReconstructionTask task) throws IOException {
    Map<Integer, Destination> destinations = new LinkedHashMap<>();
    for (Holder to : task.targets) {
      ExtendedBlock block = BlockGroups.block(task.policy, task.group, to.index);
      Replica replica =
          new Replica(
              to.index, block, to.node, tokens.toWrite(block, to.storageType, to.storageId));
      destinations.put(to.index, new Destination(replica, to.storageType, to.storageId));
    }
    return destinations;
  }
}

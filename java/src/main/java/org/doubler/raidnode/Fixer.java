package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.util.Time;
import org.doubler.control.LinkName;
import org.doubler.control.NewReplica;
import org.doubler.control.Outcome;
import org.doubler.control.Source;
import org.doubler.control.Task;
import org.doubler.raid.Decision;
import org.doubler.raid.Decision.Seat;
import org.doubler.raid.Member;
import org.doubler.raid.Slot;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the work that stripes need to agents, beginning with the stripes nearest to loss. */
final class Fixer {
  private static final Logger LOG = LoggerFactory.getLogger(Fixer.class);

  /** After so many stripes whose nodes are all busy, the rest of that rank will be no better. */
  private static final int MAX_MISSES = 16;

  // Ranks. A repair's is the number of members that its stripe can still spare.
  private static final int DRAFT = 256;
  private static final int MEND = 257;

  private final Shared shared;
  private final Chores chores;
  private final Tasks tasks;
  private final LinkBook links;
  private final NavigableMap<Integer, Set<StripeEntry>> byRank = new TreeMap<>();
  private boolean worthTrying;

  /** Looks at a stripe afresh. */
  interface Judge {
    /** Nothing if the stripe has no work for agents now. */
    Optional<StripeVerdict> workFor(StripeEntry stripe);
  }

  Fixer(Shared shared, Chores chores, Tasks tasks, LinkBook links) {
    this.shared = shared;
    this.chores = chores;
    this.tasks = tasks;
    this.links = links;
  }

  /** Whether a sealed stripe's work may start. If not, the stripe will be looked at again. */
  boolean isDue(StripeVerdict verdict) {
    StripeEntry stripe = verdict.seen.stripe;
    Setback setback = stripe.setback;
    if (setback != null
        && (setback.ofRepair || !verdict.decision.urgent)
        && setback.millisToWait() > 0) {
      chores.later(stripe, setback.millisToWait());
      return false;
    }
    // Hadoop hears of a new replica by another road than we do, and maybe later.
    boolean repeats =
        verdict.decision.work.stream()
            .anyMatch(
                seat ->
                    seat.slot.links.contains(seat.node)
                        || verdict.seen.view.prefixes.contains(seat.slot));
    if (repeats && Time.monotonicNow() < stripe.expectedUntilMillis) {
      chores.later(stripe, shared.rules.heartbeatMillis / 5);
      return false;
    }
    return true;
  }

  void enqueue(StripeVerdict verdict) {
    StripeEntry stripe = verdict.seen.stripe;
    byRank.values().forEach(waiting -> waiting.remove(stripe));
    byRank.computeIfAbsent(rankOf(verdict), rank -> new LinkedHashSet<>()).add(stripe);
    worthTrying = true;
  }

  private static int rankOf(StripeVerdict verdict) {
    if (!verdict.seen.stripe.isSealed()) {
      return DRAFT;
    }
    return verdict.decision.urgent ? Math.max(0, verdict.seen.view.spare()) : MEND;
  }

  /** Nodes may have room again. */
  void wake() {
    worthTrying = true;
  }

  void dispatch(Judge judge) {
    if (!worthTrying) {
      return;
    }
    worthTrying = false;
    for (Set<StripeEntry> waiting : new ArrayList<>(byRank.values())) {
      for (int misses = Math.min(MAX_MISSES, waiting.size()); misses > 0 && !waiting.isEmpty(); ) {
        StripeEntry stripe = waiting.iterator().next();
        waiting.remove(stripe);
        Optional<StripeVerdict> verdict = judge.workFor(stripe);
        if (verdict.isPresent() && !start(verdict.get())) {
          waiting.add(stripe);
          misses--;
        }
      }
    }
  }

  private boolean start(StripeVerdict verdict) {
    StripeEntry stripe = verdict.seen.stripe;
    boolean urgent = verdict.decision.urgent;
    int running = stripe.runningTasks;
    try {
      for (Seat seat : verdict.decision.work) {
        if (tasks.hasRoom(seat.node, urgent)) {
          boolean encodes = verdict.decision.action == Decision.Action.ENCODE;
          List<NewReplica> replicas = replicasFor(verdict, seat, encodes);
          // Hadoop forgets that a replica was corrupt as soon as it has a sound one.
          seat.slot.damagedLinks.forEach(node -> setDamaged(stripe, seat.slot.index, node.id()));
          Task.Kind kind = encodes ? Task.Kind.ENCODE : Task.Kind.HOLD;
          links.keep(new LinkName(stripe.id, seat.slot.block), seat.node);
          tasks.start(
              seat.node,
              kind,
              urgent,
              verdict.seen,
              seat.slot.index,
              replicas,
              (agent, outcome) -> ended(stripe, seat, urgent, agent, outcome));
          stripe.isBeingRepaired = urgent;
          stripe.runningTasks++;
        }
      }
      return stripe.runningTasks > running;
    } catch (IOException overtaken) {
      LOG.debug("Stripe {} changed under its decision", stripe.id, overtaken);
      chores.later(stripe, shared.rules.heartbeatMillis);
      return true;
    }
  }

  private List<NewReplica> replicasFor(StripeVerdict verdict, Seat seat, boolean encodes)
      throws IOException {
    List<NewReplica> replicas = new ArrayList<>();
    if (encodes) {
      for (Slot parity : verdict.seen.view.parity().collect(toList())) {
        replicas.add(shared.maps.replicaFor(parity, parity.planned));
      }
    } else if (verdict.seen.view.mayMakeReplica(seat)) {
      replicas.add(shared.maps.replicaFor(seat.slot, seat.node));
    }
    return replicas;
  }

  private void ended(
      StripeEntry stripe, Seat seat, boolean urgent, Session agent, Outcome outcome) {
    stripe.runningTasks--;
    worthTrying = true;
    Draft draft = stripe.draft;
    if (!outcome.succeeded()) {
      LOG.warn(
          "A task for stripe {} failed on {}: {}",
          stripe.id,
          shared.agents.descriptor(agent.nodeId),
          outcome.problem());
      stripe.setback =
          new Setback(stripe.setback, outcome.problem(), urgent, shared.rules.heartbeatMillis)
              .on(agent.nodeId);
      chores.changed(stripe);
    } else if (draft != null) {
      outcome
          .fingerprints()
          .forEach(
              (index, found) ->
                  draft
                      .record
                      .member(index)
                      .ifPresent(member -> draft.record = draft.record.with(member.with(found))));
      chores.changed(stripe);
    } else {
      stripe.setDamaged(seat.slot.index, agent, false);
      stripe.setback = null;
      stripe.expectedUntilMillis = Time.monotonicNow() + 2 * shared.rules.heartbeatMillis;
      chores.changed(stripe);
    }
    reportWrong(stripe, outcome);
  }

  /** Copies that pass their own checksums and are wrong: no one else would ever find them. */
  void reportWrong(StripeEntry stripe, Outcome outcome) {
    for (Source source : outcome.wrong()) {
      Optional<Member> member = stripe.record().member(source.index());
      DatanodeDescriptor node = shared.agents.descriptor(source.node().getDatanodeUuid());
      if (member.isPresent() && node != null) {
        LOG.warn(
            "{} on {} differs from the record of stripe {}", member.get().block(), node, stripe.id);
        setDamaged(stripe, source.index(), node.getDatanodeUuid());
        chores.changed(stripe);
        reportCorrupt(member.get().block(), node);
      }
    }
  }

  private void reportCorrupt(Block block, DatanodeDescriptor node) {
    try {
      if (shared.namespace.read(() -> shared.namespace.stored(block) != null)) {
        ExtendedBlock replica = new ExtendedBlock(shared.namespace.pool(), block);
        shared.namespace.rpc.reportBadBlocks(
            new LocatedBlock[] {new LocatedBlock(replica, new DatanodeInfo[] {node})});
      }
    } catch (IOException e) {
      // The link is marked, so the task that links this replica again will report it.
      LOG.warn("Cannot report {} on {} as corrupt: {}", block, node, e.toString());
    }
  }

  private void setDamaged(StripeEntry stripe, int index, String nodeId) {
    shared.agents.session(nodeId).ifPresent(holder -> stripe.setDamaged(index, holder, true));
  }

  int backlog() {
    return byRank.values().stream().mapToInt(Set::size).sum();
  }
}

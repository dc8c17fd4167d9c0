package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.util.Time;
import org.doubler.raid.Cluster;
import org.doubler.raid.Decision;
import org.doubler.raid.Decision.Action;
import org.doubler.raid.Decision.Condition;
import org.doubler.raid.Home;
import org.doubler.raid.Node;
import org.doubler.raid.Prefix;
import org.doubler.raid.Slot;
import org.doubler.raid.StripeView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks each stripe's state machine for its next step, and takes that. */
final class StripeKeeper implements Fixer.Judge {
  private static final Logger LOG = LoggerFactory.getLogger(StripeKeeper.class);
  private static final int MAX_PREFIXES = 64;
  private static final int MAX_DRAFT_WAITS = 200;
  private static final int HURRY_HEARTBEATS = 10;
  private static final int RETRY_HEARTBEATS = 4;

  private final Shared shared;
  private final Chores chores;
  private final ParityFiles parityFiles;
  private final LinkBook links;
  private final Drafts drafts;
  private final FileKeeper files;
  private final Tasks tasks;
  private final Fixer fixer;
  private final long heartbeatMillis;
  private final long beganMillis = Time.monotonicNow();
  private final Map<StripeEntry, Long> hurriedUntilMillis = new HashMap<>();
  private final Map<Condition, Integer> byCondition = new ConcurrentHashMap<>();
  private boolean hasBeenOutOfSafeMode;

  StripeKeeper(
      Shared shared,
      Chores chores,
      ParityFiles parityFiles,
      LinkBook links,
      Drafts drafts,
      FileKeeper files,
      Tasks tasks,
      Fixer fixer) {
    this.shared = shared;
    this.chores = chores;
    this.parityFiles = parityFiles;
    this.links = links;
    this.drafts = drafts;
    this.files = files;
    this.tasks = tasks;
    this.fixer = fixer;
    heartbeatMillis = shared.rules.heartbeatMillis;
  }

  int count(Condition condition) {
    return byCondition.getOrDefault(condition, 0);
  }

  /** A person is waiting: late nodes count as gone, and start-up is no reason to wait. */
  void hurry(StripeEntry stripe) {
    long now = Time.monotonicNow();
    if (hurriedUntilMillis.put(stripe, now + HURRY_HEARTBEATS * heartbeatMillis) == null) {
      stripe.setback = null;
    }
    chores.changed(stripe);
  }

  /** Whether stripes that were waiting for the cluster to start have just ceased to. */
  boolean review() {
    hurriedUntilMillis.values().removeIf(until -> until < Time.monotonicNow());
    boolean before = hasBeenOutOfSafeMode;
    // In start-up safe mode most missing blocks are on nodes that have yet to report.
    hasBeenOutOfSafeMode |=
        !shared.namespace.system.isInSafeMode()
            || Time.monotonicNow() - beganMillis > shared.rules.silenceMillis();
    return hasBeenOutOfSafeMode && !before;
  }

  @Override
  public Optional<StripeVerdict> workFor(StripeEntry stripe) {
    // A repair need not wait for a throttled move, but all else waits for any task.
    if (stripe.isRetired
        || (stripe.runningTasks > 0 && (stripe.isBeingRepaired || !stripe.isSealed()))) {
      return Optional.empty();
    }
    try {
      StripeVerdict verdict = judge(stripe);
      return stripe.isSealed() ? step(verdict) : stepOfDraft(verdict);
    } catch (IOException | RuntimeException e) {
      fail(stripe, e);
      return Optional.empty();
    }
  }

  private void fail(StripeEntry stripe, Exception cause) {
    LOG.warn("Cannot take the next step for stripe {}: {}", stripe.id, cause.toString());
    LOG.debug("The failure was", cause);
    stripe.setback = new Setback(stripe.setback, cause.toString(), false, heartbeatMillis);
    chores.later(stripe, stripe.setback.millisToWait());
  }

  /** Takes the steps that are the NameNode's own, and hands the fixer any other. */
  void look(StripeEntry stripe) {
    workFor(stripe).ifPresent(fixer::enqueue);
  }

  private StripeVerdict judge(StripeEntry stripe) throws IOException {
    boolean hurried = hurriedUntilMillis.containsKey(stripe);
    Cluster cluster = hurried ? shared.agents.promptCluster() : shared.agents.cluster();
    Comparator<Node> tieBreak = tasks.leastBusy().thenComparing(Cluster.lottery(stripe.id));
    StripeVerdict verdict =
        new StripeVerdict(shared.observer.observe(stripe, cluster), cluster, tieBreak);
    Setback setback = stripe.setback;
    if (setback == null || setback.count < 2 || !verdict.decision.urgent) {
      return verdict;
    }
    // The best place may be a node that cannot store anything, and a worse one beats none.
    Observation seen = shared.observer.observe(stripe, cluster);
    for (Slot slot : seen.view.members) {
      if (!slot.hasSource() || slot.isUnreadable()) {
        setback.nodes.forEach(id -> cluster.node(id).ifPresent(slot.barred::add));
      }
    }
    StripeVerdict elsewhere = new StripeVerdict(seen, cluster, tieBreak);
    return elsewhere.decision.urgent ? elsewhere : verdict;
  }

  private Optional<StripeVerdict> step(StripeVerdict verdict) {
    StripeEntry stripe = verdict.seen.stripe;
    Decision decision = verdict.decision;
    noteCondition(verdict);
    boolean free = stripe.runningTasks == 0 && shared.namespace.isWritable();
    try {
      if (free) {
        changeNamespace(verdict);
      }
    } catch (IOException | RuntimeException e) {
      // No trouble with the namespace may stand in the way of a repair.
      fail(stripe, e);
    }
    if (decision.action == Action.WAIT) {
      chores.later(stripe, heartbeatMillis);
    }
    boolean mayFix = hasBeenOutOfSafeMode || hurriedUntilMillis.containsKey(stripe);
    boolean due =
        decision.action == Action.HOLD
            && mayFix
            && (decision.urgent || free)
            && fixer.isDue(verdict);
    return due ? Optional.of(verdict) : Optional.empty();
  }

  private Optional<StripeVerdict> stepOfDraft(StripeVerdict verdict) throws IOException {
    StripeEntry stripe = verdict.seen.stripe;
    Action action = verdict.decision.action;
    if (!shared.namespace.isWritable()) {
      chores.later(stripe, heartbeatMillis);
    } else if (stripe.setback != null) {
      drafts.abandon(stripe, stripe.setback.problem);
    } else if (action == Action.ABANDON) {
      drafts.abandon(stripe, "one of its blocks or nodes has gone");
    } else if (action == Action.WAIT && ++stripe.draft.waits > MAX_DRAFT_WAITS) {
      drafts.abandon(stripe, "Hadoop has not heard of its parity");
    } else if (action == Action.WAIT) {
      chores.later(stripe, heartbeatMillis / 5);
    } else if (action == Action.SEAL) {
      drafts.seal(stripe);
    } else {
      return Optional.of(verdict);
    }
    return Optional.empty();
  }

  private void noteCondition(StripeVerdict verdict) {
    StripeEntry stripe = verdict.seen.stripe;
    Condition condition = verdict.decision.condition;
    if (condition == Condition.LOST
        && stripe.condition != Condition.LOST
        && hasBeenOutOfSafeMode
        && verdict.decision.action != Action.RETIRE) {
      LOG.error(
          "Stripe {} has lost more blocks than {} can rebuild. DoubleR's fsck names the files.",
          stripe.id,
          verdict.seen.record.code());
    }
    if (condition == Condition.SOUND && stripe.condition != Condition.SOUND) {
      // It may be what an older stripe was waiting for.
      verdict
          .seen
          .record
          .data()
          .forEach(
              member ->
                  shared.index.withBlockId(member.block()).stream()
                      .filter(other -> other.id < stripe.id)
                      .forEach(chores::changed));
    }
    if (condition == Condition.SOUND && !stripe.isStale) {
      stripe.setback = null;
    }
    shared.tally.note(verdict.seen, condition);
    setCondition(stripe, condition);
    stripe.isStale = verdict.seen.view.isStale();
  }

  private void setCondition(StripeEntry stripe, Condition condition) {
    if (stripe.condition != null) {
      byCondition.merge(stripe.condition, -1, Integer::sum);
    }
    stripe.condition = condition;
    if (condition != null) {
      byCondition.merge(condition, 1, Integer::sum);
    }
  }

  private void changeNamespace(StripeVerdict verdict) throws IOException {
    Observation seen = verdict.seen;
    StripeEntry stripe = seen.stripe;
    Decision decision = verdict.decision;
    if (decision.action == Action.RETIRE) {
      retire(seen);
      return;
    }
    notePrefixes(stripe, seen.newPrefixes);
    for (Decision.Seat surplus : decision.surplus) {
      shared
          .agents
          .session(surplus.node.id())
          .ifPresent(holder -> links.release(stripe, surplus.slot, holder));
    }
    // After a pause, so that a large file is looked at once for many of its stripes.
    seen.files.forEach(
        (id, former) -> {
          if (stripe.isStale || seen.unsettledFiles.contains(id)) {
            chores.fileDue(id, heartbeatMillis / 2, former);
          }
        });
    if (seen.view.phase == StripeView.Phase.DISOWNED) {
      // A restart would forget the stripe, so its files must not wait for a new one.
      files.raiseDependants(seen);
    } else if (stripe.isStale || decision.condition == Condition.LOST) {
      files.regroup(seen);
    } else if (decision.condition == Condition.SOUND
        && seen.unsettledFiles.isEmpty()
        && seen.record.data().size() < seen.record.code().k()) {
      shared.intake.noteShort(stripe, Recipe.of(seen.record));
    }
  }

  /** Stores the proof that blocks are the first bytes of members. */
  void notePrefixes(StripeEntry stripe, List<Prefix> fresh) throws IOException {
    if (!fresh.isEmpty()
        && shared.namespace.read(() -> shared.namespace.inode(stripe.id) != null)) {
      List<Prefix> all = new ArrayList<>(stripe.prefixes);
      all.addAll(fresh);
      List<Prefix> latest =
          new ArrayList<>(all.subList(Math.max(0, all.size() - MAX_PREFIXES), all.size()));
      shared.index.setPrefixes(stripe, latest);
      shared.namespace.setXAttr(stripe.id, Home.PREFIXES_XATTR, Prefix.toBytes(latest));
    }
  }

  private void retire(Observation seen) throws IOException {
    // Nothing else remembers their replication, so the record stays until they have it back.
    boolean allSafe = true;
    for (long id : seen.loweredFiles) {
      allSafe &= files.tend(id, seen.files.get(id), false);
    }
    if (!allSafe || shared.observer.observe(seen.stripe, shared.agents.cluster()).view.isNeeded()) {
      chores.later(seen.stripe, RETRY_HEARTBEATS * heartbeatMillis);
      return;
    }
    parityFiles.delete(seen.stripe.id);
    links.releaseAll(seen.stripe);
    shared.index.remove(seen.stripe);
    seen.stripe.isRetired = true;
    shared.tally.forget(seen);
    setCondition(seen.stripe, null);
    seen.files.forEach((id, former) -> chores.fileDue(id, heartbeatMillis / 2, former));
    LOG.debug("Retired stripe {}", seen.stripe.id);
  }
}

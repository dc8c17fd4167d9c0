package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.util.Time;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.control.Channel;
import org.doubler.control.Refusal;
import org.doubler.hadoop.GroupQueues;
import org.doubler.raid.Decision.Condition;
import org.doubler.status.Health;
import org.doubler.status.NodeStatus;
import org.doubler.status.RecoveryClock;
import org.doubler.status.Release;
import org.doubler.status.Snapshot;
import org.doubler.status.Trouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the snapshots that {@code status}, {@code doctor}, the page and the gauges show. It only
 * reads, and never waits for the monitor, so it answers even when that is stuck.
 */
final class StatusBoard {
  private static final Logger LOG = LoggerFactory.getLogger(StatusBoard.class);
  private static final String STRIPED_PLACEMENT = "org.doubler.namenode.StripedPlacementPolicy";

  private final NameNode nameNode;
  private final Namespace namespace;
  private final Rules rules;
  private final Supplier<Optional<Monitor>> monitors;
  private final boolean isGrouping;
  private final List<Trouble> failedHooks = new ArrayList<>();
  private GroupQueues queues;

  /** The term that the clock is of, by the vitals that each term has of its own. */
  private Object clockTerm;

  private RecoveryClock clock;
  private long deadNodes;
  private volatile Snapshot forAnyone = new Snapshot();
  private long staleAtMillis = Time.monotonicNow();
  private Snapshot withAllDetails;
  private long detailsStaleAtMillis = staleAtMillis;

  StatusBoard(
      NameNode nameNode, Namespace namespace, Rules rules, Supplier<Optional<Monitor>> monitors) {
    this.nameNode = nameNode;
    this.namespace = namespace;
    this.rules = rules;
    this.monitors = monitors;
    isGrouping = Settings.GROUPING.read(nameNode.getConf());
  }

  /** Whatever fails here, the RAID layout runs on. */
  synchronized void start(CountDownLatch stopped) {
    try {
      queues = new GroupQueues(namespace.blocks);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      noteFailedHook("status lists no block groups", e);
    }
    try {
      StatusServlet.mount(nameNode, this);
    } catch (RuntimeException | LinkageError e) {
      noteFailedHook("there is no status page", e);
    }
    Thread thread = new Thread(() -> lookUntil(stopped), "DoubleR status");
    thread.setDaemon(true);
    thread.start();
  }

  private void noteFailedHook(String consequence, Throwable cause) {
    String text =
        String.format(
            "DoubleR cannot hook into Hadoop %s, so %s: %s",
            VersionInfo.getVersion(), consequence, cause);
    Warnings.once(text);
    failedHooks.add(new Trouble(Trouble.Kind.HOOK, text));
  }

  /** A recovery is timed from its start, whether or not anyone is watching. */
  private void lookUntil(CountDownLatch stopped) {
    try {
      while (!stopped.await(rules.heartbeatMillis, TimeUnit.MILLISECONDS)) {
        try {
          snapshot(false);
        } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
          Warnings.once(
              "DoubleR's gauges are stale, since a snapshot failed: " + e.getClass().getName());
          LOG.debug("Cannot take a snapshot", e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** For the caller of this thread's RPC. */
  Snapshot answer(boolean evenAsStandby) throws IOException {
    boolean isStandby = !nameNode.isActiveState();
    if (isStandby && !evenAsStandby) {
      throw new Refusal(Channel.NOT_ACTIVE, "no NameNode is active");
    }
    boolean isSuperuser = callerIsSuperuser();
    if (isStandby && isSuperuser) {
      // No monitor reads the files again here, and doctor is to see what a failover would bring.
      rules.reload();
    }
    return snapshot(isSuperuser);
  }

  boolean callerIsSuperuser() throws IOException {
    return !namespace.checksPermissions || namespace.calls.caller().isSuperUser();
  }

  /** At most a heartbeat old, and given without waiting for any lock. */
  Snapshot latest() {
    return forAnyone;
  }

  /** Anyone may ask for one without details, so those are made a few times a heartbeat at most. */
  synchronized Snapshot snapshot(boolean withDetails) throws IOException {
    if (withDetails) {
      // Without permissions everyone is the superuser.
      if (namespace.checksPermissions || Time.monotonicNow() >= detailsStaleAtMillis) {
        withAllDetails = take(true);
        detailsStaleAtMillis = Time.monotonicNow() + rules.heartbeatMillis / 3;
      }
      return withAllDetails;
    }
    if (Time.monotonicNow() >= staleAtMillis) {
      forAnyone = take(false);
      staleAtMillis = Time.monotonicNow() + rules.heartbeatMillis / 3;
    }
    return forAnyone;
  }

  private Snapshot take(boolean withDetails) throws IOException {
    Optional<Monitor> monitor = monitors.get().filter(Monitor::isLoaded);
    Optional<Shared> term = monitor.map(active -> active.shared);
    Snapshot seen = new Snapshot();
    seen.nameNode = NetUtils.getHostPortString(nameNode.getNameNodeAddress());
    seen.release = Release.NAME;
    seen.isGrouping = isGrouping;
    seen.hasDetails = withDetails;
    seen.role = nameNode.isActiveState() ? Snapshot.Role.STARTING : Snapshot.Role.STANDBY;
    seen.nodes.addAll(
        NodeStatuses.of(namespace.blocks.getDatanodeManager(), term, rules.heartbeatMillis));
    seen.policies.addAll(PolicyStatuses.of(namespace, rules, term));
    if (monitor.isPresent()) {
      addWhatTheActiveKnows(monitor.get(), seen);
    }
    if (withDetails) {
      addTroubles(seen.troubles);
    } else {
      seen.nodes.forEach(node -> node.troubles.clear());
    }
    return seen;
  }

  private void addWhatTheActiveKnows(Monitor monitor, Snapshot seen) throws IOException {
    Shared shared = monitor.shared;
    if (shared.agents.haveAllBeenHeard() && namespace.blocks.isPopulatingReplQueues()) {
      seen.role = Snapshot.Role.ACTIVE;
    }
    seen.isPaused = shared.isPaused;
    seen.striped = namespace.read(this::countGroups);
    seen.raid =
        new Health(
            Math.max(0, shared.index.size() - monitor.drafts()),
            monitor.count(Condition.DEGRADED),
            monitor.count(Condition.LOST));
    seen.badlyPlacedStripes = monitor.count(Condition.BADLY_PLACED);
    seen.raidBacklog = monitor.backlog();
    seen.risks.addAll(new Risks(namespace, seen.hasDetails).worst(queues, shared));
    shared.vitals.sumInto(seen, Time.monotonicNow());
    timeRecovery(shared, seen);
  }

  private Health countGroups() {
    BlockManager blocks = namespace.blocks;
    long total = blocks.getTotalECBlockGroups();
    if (queues == null) {
      return new Health(
          total, blocks.getLowRedundancyECBlockGroups(), blocks.getMissingECBlockGroups());
    }
    GroupQueues.Counts counts = queues.count();
    return new Health(total, counts.degraded, counts.lost);
  }

  private void timeRecovery(Shared shared, Snapshot seen) {
    long now = Time.monotonicNow();
    if (clockTerm != shared.vitals) {
      clockTerm = shared.vitals;
      clock = new RecoveryClock(rules.heartbeatMillis, now);
    }
    long dead = seen.count(NodeStatus.State.DEAD);
    boolean mayGrow =
        seen.role != Snapshot.Role.ACTIVE
            || seen.count(NodeStatus.State.SILENT) > 0
            || dead > deadNodes;
    deadNodes = dead;
    seen.recovery =
        clock.look(
            now,
            seen.striped.degraded + seen.raid.degraded,
            seen.striped.lost + seen.raid.lost,
            mayGrow);
  }

  private void addTroubles(List<Trouble> troubles) {
    troubles.addAll(failedHooks);
    if (!isA(namespace.blocks.getStriptedBlockPlacementPolicy().getClass(), STRIPED_PLACEMENT)) {
      troubles.add(
          new Trouble(
              Trouble.Kind.STRIPED_SETUP,
              DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY
                  + " is not "
                  + STRIPED_PLACEMENT
                  + ", so repairs go to any rack, and grouped blocks are spread again"));
    }
    rules
        .missingHook()
        .ifPresent(
            text -> troubles.add(new Trouble(Trouble.Kind.RAID_SETUP, "To encode files, " + text)));
    rules.keyProblems().stream()
        .limit(100)
        .forEach(text -> troubles.add(new Trouble(Trouble.Kind.KEY, text)));
  }

  /** By name, since the two layouts do not see each other. */
  private static boolean isA(Class<?> type, String name) {
    return type != null && (type.getName().equals(name) || isA(type.getSuperclass(), name));
  }
}

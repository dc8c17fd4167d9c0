package org.doubler.raidnode;

import static org.apache.hadoop.metrics2.lib.Interns.info;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.metrics2.MetricsCollector;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.doubler.raid.Decision.Condition;
import org.doubler.status.Layout;
import org.doubler.status.NodeStatus.Agent;
import org.doubler.status.Snapshot;

/** The RaidNode's gauges. On a standby NameNode all but the last are 0. */
final class RaidNodeMetrics implements MetricsSource {
  private static final String NAME = "DoubleRRaidNode";

  private final Supplier<Optional<Monitor>> monitor;
  private final Namespace namespace;
  private final StatusBoard board;

  private RaidNodeMetrics(
      Supplier<Optional<Monitor>> monitor, Namespace namespace, StatusBoard board) {
    this.board = board;
    this.monitor = monitor;
    this.namespace = namespace;
  }

  static RaidNodeMetrics register(
      Supplier<Optional<Monitor>> monitor, Namespace namespace, StatusBoard board) {
    return DefaultMetricsSystem.instance()
        .register(NAME, "DoubleR's RaidNode", new RaidNodeMetrics(monitor, namespace, board));
  }

  void unregister() {
    DefaultMetricsSystem.instance().unregisterSource(NAME);
  }

  @Override
  public void getMetrics(MetricsCollector collector, boolean all) {
    Snapshot seen = monitor.get().isPresent() ? board.latest() : new Snapshot();
    collector
        .addRecord(NAME)
        .setContext("dfs")
        .addGauge(info("Active", "1 while this RaidNode is at work"), gauge(m -> 1))
        .addGauge(
            info("NodesWithoutAgent", "DataNodes whose agent is missing or cannot work"),
            seen.count(Agent.NONE) + seen.count(Agent.IMPAIRED))
        .addGauge(
            info("DegradedGroups", "Block groups that wait for a repair, or are having one"),
            seen.striped.degraded)
        .addGauge(info("LostGroups", "Block groups that lack too many"), seen.striped.lost)
        .addGauge(
            info("RefusedPolicies", "RAID policies that cannot be followed"),
            seen.policies.stream()
                .filter(policy -> policy.layout == Layout.RAID && !policy.problem.isEmpty())
                .count())
        .addGauge(
            info("SavedDiskBytes", "What RAID stripes save against their files' replication"),
            seen.savedDiskBytes())
        .addGauge(
            info("Stripes", "Stripes with a record"),
            gauge(m -> m.shared.index.size() - m.drafts()))
        .addGauge(info("Drafts", "Stripes being made"), gauge(Monitor::drafts))
        .addGauge(info("Backlog", "Work that is waiting or running"), gauge(Monitor::backlog))
        .addGauge(
            info("DegradedStripes", "Stripes that lack a block"),
            gauge(m -> m.count(Condition.DEGRADED)))
        .addGauge(
            info("LostStripes", "Stripes that lack too many"), gauge(m -> m.count(Condition.LOST)))
        .addGauge(
            info("BadlyPlacedStripes", "Whole stripes that do not lie as their code intends"),
            gauge(m -> m.count(Condition.BADLY_PLACED)))
        .addGauge(
            info("Paused", "1 between pause and resume"), gauge(m -> m.shared.isPaused ? 1 : 0))
        .addGauge(
            info("LongestLockMicros", "The longest hold of the namesystem's lock"),
            namespace.longestLockMicros());
  }

  private int gauge(Function<Monitor, Integer> value) {
    return monitor.get().map(value).orElse(0);
  }
}

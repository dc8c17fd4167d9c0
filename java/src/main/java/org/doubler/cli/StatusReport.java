package org.doubler.cli;

import static org.doubler.cli.Terminal.printable;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.doubler.status.Health;
import org.doubler.status.Layout;
import org.doubler.status.NodeStatus.Agent;
import org.doubler.status.NodeStatus.State;
import org.doubler.status.PolicyStatus;
import org.doubler.status.RackLink;
import org.doubler.status.Risk;
import org.doubler.status.Snapshot;
import org.doubler.status.StatusTree;

/** The output of {@code status}. */
final class StatusReport implements LookingCommand.Result {
  private static final int LINKS_SHOWN = 6;

  private final Snapshot seen;

  StatusReport(Snapshot seen) {
    this.seen = seen;
  }

  @Override
  public Exit exit() {
    if (seen.striped.lost + seen.raid.lost > 0) {
      return Exit.DATA_LOST;
    }
    // A NameNode that is held in safe mode by lost blocks has not counted them.
    return seen.role == Snapshot.Role.STARTING ? Exit.FAILED : Exit.SUCCESS;
  }

  @Override
  public Map<String, Object> tree() {
    return StatusTree.of(seen);
  }

  @Override
  public String text(String uri) {
    List<String> parts = new ArrayList<>();
    parts.add(
        ("DoubleR " + printable(seen.release) + " on " + uri)
            + (seen.isPaused ? " is paused.\n" : "\n")
            + RecoveryLines.of(seen));
    parts.add(overview().toString());
    if (!seen.risks.isEmpty()) {
      parts.add(
          "Nearest to loss"
              + (seen.hasDetails ? "" : " (the superuser sees paths)")
              + "\n"
              + risks());
    }
    parts.add("Since the agents started\n" + work());
    if (!seen.links.isEmpty()) {
      parts.add("Busiest links\n" + links());
    }
    if (seen.policies.stream().anyMatch(policy -> policy.layout == Layout.RAID)) {
      parts.add("RAID policies\n" + policies());
    }
    return String.join("\n\n", parts);
  }

  private Table overview() {
    long racks = seen.nodes.stream().map(node -> node.rack).distinct().count();
    return new Table("ll")
        .row(
            "DataNodes",
            new Counts(seen.count(State.LIVE) + " live in " + Figures.counted(racks, "rack"))
                .and(seen.count(State.SILENT), "silent")
                .and(seen.count(State.LEAVING), "leaving")
                .and(seen.count(State.DEAD), "dead")
                .toString())
        .row(
            "Agents",
            new Counts(seen.count(Agent.WORKING) + " working")
                .and(seen.count(Agent.IMPAIRED), "impaired (run doctor)")
                .and(seen.count(Agent.NONE), "missing (run doctor)")
                .and(seen.count(Agent.EARLIER), "of an earlier release, and not counted below")
                .and(seen.count(Agent.UNKNOWN), "not heard yet")
                .toString())
        .row("Block groups", of(seen.striped).toString())
        .row(
            "RAID stripes",
            of(seen.raid)
                .and(seen.badlyPlacedStripes, "badly placed")
                .and(seen.raidBacklog, "in the backlog")
                .toString());
  }

  private static Counts of(Health health) {
    return new Counts(Long.toString(health.total))
        .and(health.degraded, "to repair")
        .and(health.lost, "lost");
  }

  private Table risks() {
    Table table = new Table("llll");
    for (Risk risk : seen.risks) {
      String margin = risk.spare < 0 ? "LOST" : "can lose " + risk.spare + " more";
      table.row(margin, printable(risk.code), printable(risk.name), printable(risk.path));
    }
    return table;
  }

  private Table work() {
    return new Table("ll")
        .row(
            "Rebuilt",
            (Figures.counted(seen.counter("BlocksRebuilt"), "striped block") + " and ")
                + (Figures.counted(seen.counter("RaidBlocksRebuilt"), "RAID block") + ", ")
                + bytes("BytesRebuilt"))
        .row(
            "Saved",
            (signedBytes(seen.savedCrossRackBytes()) + " across racks: repairs sent ")
                + (bytes("RepairCrossRackBytes") + " in place of " + bytes("DirectCrossRackBytes")))
        .row(
            "All traffic",
            bytes("CrossRackBytes") + " across racks, " + bytes("InRackBytes") + " within them")
        .row(
            "Fallbacks",
            new Counts(Long.toString(seen.counter("Fallbacks")))
                .and(seen.counter("FallbacksNoCode"), "without a code")
                .and(seen.counter("FallbacksHelpers"), "for want of helpers")
                .and(seen.counter("FallbacksTarget"), "at the target")
                .and(seen.counter("FallbacksOther"), "for other causes")
                .toString())
        .row(
            "Degraded reads",
            (seen.counter("RaidDegradedReads") + " of RAID blocks, " + bytes("RaidDegradedBytes")))
        .row(
            "Waiting",
            (seconds("DiskReadMicros") + " for disks, ")
                + (seconds("InRackReadMicros") + " within racks, ")
                + (seconds("CrossRackReadMicros") + " across racks"))
        .row(
            "Coding",
            (seconds("NodeEncodeMicros") + " as helpers, ")
                + (seconds("RelayerEncodeMicros") + " as relayers, ")
                + (seconds("DecodeMicros") + " as targets"));
  }

  private Table links() {
    Table table = new Table("lllrr");
    for (RackLink link : seen.links.subList(0, Math.min(seen.links.size(), LINKS_SHOWN))) {
      table.row(
          printable(link.from),
          "to",
          printable(link.to),
          Figures.bytes(link.bytes),
          link.bytesPerSecond == 0 ? "" : Figures.bytes(link.bytesPerSecond) + "/s");
    }
    return table;
  }

  private Table policies() {
    Table table = new Table("lllrrrl").row("name", "code", "path", "stripes", "data", "disk saved");
    for (PolicyStatus policy : seen.policies) {
      if (policy.layout == Layout.RAID) {
        table.row(
            printable(policy.name),
            printable(policy.code),
            printable(policy.path),
            Long.toString(policy.stripes),
            Figures.bytes(policy.dataBytes),
            signedBytes(policy.savedBytes()),
            !policy.isConfigured
                ? "no longer set"
                : policy.problem.isEmpty() ? "" : "refused: " + printable(policy.problem));
      }
    }
    return table;
  }

  private String bytes(String counter) {
    return Figures.bytes(seen.counter(counter));
  }

  private static String signedBytes(long bytes) {
    return (bytes < 0 ? "-" : "") + Figures.bytes(Math.abs(bytes));
  }

  private String seconds(String microsCounter) {
    return Figures.rounded(seen.counter(microsCounter) / 1e6) + " s";
  }

  /** A list that leaves out what there is none of. */
  private static final class Counts {
    private final StringJoiner parts = new StringJoiner(", ");

    Counts(String first) {
      parts.add(first);
    }

    Counts and(long count, String words) {
      if (count > 0) {
        parts.add(count + " " + words);
      }
      return this;
    }

    @Override
    public String toString() {
      return parts.toString();
    }
  }
}

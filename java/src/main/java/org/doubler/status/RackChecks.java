package org.doubler.status;

import static java.util.stream.Collectors.toList;
import static org.doubler.status.Diagnoses.counted;
import static org.doubler.status.Diagnosis.Level.ADVICE;
import static org.doubler.status.Diagnosis.Level.PROBLEM;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.doubler.status.Diagnosis.Check;

/** Holds the racks against each policy. */
final class RackChecks {
  private final Snapshot cluster;
  private final Diagnoses found;

  RackChecks(Snapshot cluster, Diagnoses found) {
    this.cluster = cluster;
    this.found = found;
  }

  void run() {
    Map<String, Integer> racks = racksOf(NodeStatus::isInService);
    if (racks.size() < 2) {
      found.add(
          ADVICE,
          Check.RACKS,
          "Hadoop knows of " + counted(racks.size(), "rack") + ", so there is no traffic to save.",
          "Tell it each DataNode's rack, as with net.topology.script.file.name.");
    } else {
      found.ok(
          Check.RACKS,
          counted(room(racks, Integer.MAX_VALUE), "DataNode")
              + " serve in "
              + racks.size()
              + " racks.");
    }
    for (PolicyStatus policy : cluster.policies) {
      if (policy.layout == Layout.STRIPED) {
        checkStriped(policy, racks);
      } else {
        checkRaid(policy, racksOf(NodeStatus::mayKeepRaidBlocks));
      }
    }
  }

  /** Only advice, since Hadoop enables a policy on every cluster, used or not. */
  private void checkStriped(PolicyStatus policy, Map<String, Integer> racks) {
    int cap = policy.n - policy.k;
    int nodes = room(racks, Integer.MAX_VALUE);
    String orDisable = ", or disable the policy if no file has it.";
    if (!policy.problem.isEmpty()) {
      found.add(
          ADVICE,
          Check.POLICY,
          policy.name + ": " + policy.problem + ".",
          "Copy its files to an RS policy" + orDisable);
    } else if (nodes < policy.n) {
      found.add(
          ADVICE,
          Check.POLICY,
          policy.name + " needs " + policy.n + " DataNodes, and the cluster has " + nodes + ".",
          "Add " + counted(policy.n - nodes, "node") + orDisable);
    } else if (room(racks, cap) < policy.n) {
      found.add(
          ADVICE,
          Check.POLICY,
          policy.name + " does not survive the loss of a rack here.",
          "Have " + (policy.n + cap - 1) / cap + " racks of " + counted(cap, "node") + orDisable);
    } else {
      found.ok(Check.POLICY, policy.name + " fits the racks, and survives the loss of one.");
      // With room elsewhere a repair goes there, which only costs a grouped group its shape.
      boolean isTight = room(racks, cap) == policy.n;
      adviseSpares(
          policy,
          racksWhere(racks, size -> isTight ? size <= cap : cluster.isGrouping && size == cap));
      if (racks.size() >= policy.n
          && cap > 1
          && !cluster.isGrouping
          && !cluster.release.isEmpty()) {
        found.add(
            ADVICE,
            Check.GROUPING,
            policy.name + " puts each block in a rack of its own here, so layering saves nothing.",
            "Weigh dfs.doubler.striped.grouping=true. docs/placement.md gives its price.");
      }
    }
  }

  private void checkRaid(PolicyStatus policy, Map<String, Integer> racks) {
    if (!policy.isConfigured) {
      found.add(
          ADVICE,
          Check.POLICY,
          "The policy "
              + policy.name
              + " is gone, but has "
              + counted(policy.stripes, "stripe")
              + ".",
          "They are still repaired. Run unraid on their files to be rid of them.");
    } else if (!policy.problem.isEmpty()) {
      found.add(
          PROBLEM,
          Check.POLICY,
          "The policy " + policy.name + " encodes nothing: " + policy.problem + ".",
          "Mend that, or choose another code with the command codes. Policies need no restart.");
    } else {
      found.ok(
          Check.POLICY, "The policy " + policy.name + ", " + policy.code + ", fits the racks.");
      adviseSpares(policy, racksWhere(racks, size -> size * policy.racks == policy.n));
    }
  }

  private void adviseSpares(PolicyStatus policy, List<String> racks) {
    found.add(
        ADVICE,
        Check.SPARE_NODES,
        "Racks have no spare node for "
            + policy.name
            + ", so a block that is lost there cannot be rebuilt there.",
        racks,
        "Add a DataNode to each. Until then such a repair crosses racks more, or has to wait.");
  }

  private Map<String, Integer> racksOf(Predicate<NodeStatus> counts) {
    Map<String, Integer> sizes = new TreeMap<>();
    cluster.nodes.stream().filter(counts).forEach(node -> sizes.merge(node.rack, 1, Integer::sum));
    return sizes;
  }

  /** How many blocks of one stripe the racks can take, with at most {@code cap} in each. */
  private static int room(Map<String, Integer> racks, int cap) {
    return racks.values().stream().mapToInt(size -> Math.min(size, cap)).sum();
  }

  private static List<String> racksWhere(Map<String, Integer> racks, Predicate<Integer> size) {
    return racks.keySet().stream().filter(rack -> size.test(racks.get(rack))).collect(toList());
  }
}

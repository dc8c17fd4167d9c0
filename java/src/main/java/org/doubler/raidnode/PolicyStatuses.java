package org.doubler.raidnode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.doubler.raid.Policies;
import org.doubler.raid.Policy;
import org.doubler.status.Layout;
import org.doubler.status.PolicyStatus;

/** Lists Hadoop's enabled policies, and then the RAID layout's. */
final class PolicyStatuses {
  private PolicyStatuses() {}

  /** {@code term} is empty on a standby. */
  static List<PolicyStatus> of(Namespace namespace, Rules rules, Optional<Shared> term) {
    List<PolicyStatus> all = new ArrayList<>();
    for (ErasureCodingPolicy policy :
        namespace.system.getErasureCodingPolicyManager().getEnabledPolicies()) {
      all.add(
          PolicyStatus.striped(
              policy.getName(),
              policy.getCodecName(),
              policy.getNumDataUnits(),
              policy.getNumParityUnits()));
    }
    Map<String, PolicyStatus> raid = new TreeMap<>();
    for (PolicyStatus sums : term.map(s -> s.tally.policies()).orElse(Collections.emptyList())) {
      sums.isConfigured = false;
      raid.put(sums.name, sums);
    }
    Policies policies = rules.policies();
    for (Policy policy : policies.accepted()) {
      PolicyStatus status = configured(raid, policy.name());
      status.n = policy.code().n();
      status.k = policy.code().k();
      status.racks = policy.code().racks();
      status.code = policy.code().toString();
      status.path = policy.path();
      // Until then the nodes that it needs may only be late.
      term.filter(shared -> shared.agents.haveAllBeenHeard())
          .flatMap(shared -> rules.whyNot(policy, shared.agents.cluster()))
          .ifPresent(reason -> status.problem = reason);
    }
    policies.refusals().forEach((name, reason) -> configured(raid, name).problem = reason);
    raid.values().stream().limit(Policies.MAX_POLICIES).forEach(all::add);
    return all;
  }

  private static PolicyStatus configured(Map<String, PolicyStatus> raid, String name) {
    PolicyStatus status = raid.computeIfAbsent(name, any -> new PolicyStatus(Layout.RAID, name));
    status.isConfigured = true;
    return status;
  }
}

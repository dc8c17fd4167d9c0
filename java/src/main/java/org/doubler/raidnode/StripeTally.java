package org.doubler.raidnode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.doubler.raid.Decision.Condition;
import org.doubler.raid.Member;
import org.doubler.raid.StripeRecord;
import org.doubler.status.Layout;
import org.doubler.status.PolicyStatus;

/**
 * Running sums over the sealed stripes that the monitor has looked at, so that nobody who asks has
 * to walk the index. Any thread may read it.
 */
final class StripeTally {
  private final Map<String, PolicyStatus> byPolicy = new HashMap<>();

  /** By how many more members each can lose. */
  private final Map<Integer, Set<StripeEntry>> atRisk = new TreeMap<>();

  /** Is told of each look, before the stripe has its new condition and staleness. */
  synchronized void note(Observation seen, Condition condition) {
    StripeEntry stripe = seen.stripe;
    if (stripe.condition == null || stripe.isStale != seen.view.isStale()) {
      uncount(stripe, seen.record);
      count(seen.record, seen.view.isStale(), 1);
    }
    unlist(stripe);
    if (isAtRisk(condition)) {
      atRisk.computeIfAbsent(seen.view.spare(), any -> new LinkedHashSet<>()).add(stripe);
    }
  }

  /** Is told of a retired stripe, while that still has its last condition. */
  synchronized void forget(Observation seen) {
    uncount(seen.stripe, seen.record);
    unlist(seen.stripe);
  }

  private static boolean isAtRisk(Condition condition) {
    return condition == Condition.DEGRADED || condition == Condition.LOST;
  }

  private void unlist(StripeEntry stripe) {
    if (isAtRisk(stripe.condition)) {
      atRisk.values().forEach(stripes -> stripes.remove(stripe));
      atRisk.values().removeIf(Set::isEmpty);
    }
  }

  private void uncount(StripeEntry stripe, StripeRecord record) {
    if (stripe.condition != null) {
      count(record, stripe.isStale, -1);
    }
  }

  private void count(StripeRecord record, boolean isStale, int sign) {
    PolicyStatus sums =
        byPolicy.computeIfAbsent(record.policy(), name -> new PolicyStatus(Layout.RAID, name));
    sums.stripes += sign;
    if (!isStale) {
      for (Member member : record.data()) {
        sums.dataBytes += sign * member.length();
        sums.replicatedBytes += sign * member.length() * member.formerReplication();
      }
      sums.parityBytes += sign * record.parity().stream().mapToLong(Member::length).sum();
    }
    if (sums.stripes == 0) {
      byPolicy.remove(record.policy());
    }
  }

  /** New values that have only a name and the sums, for each policy that has stripes. */
  synchronized List<PolicyStatus> policies() {
    List<PolicyStatus> copies = new ArrayList<>();
    for (PolicyStatus sums : byPolicy.values()) {
      PolicyStatus copy = new PolicyStatus(Layout.RAID, sums.name);
      copy.stripes = sums.stripes;
      copy.dataBytes = sums.dataBytes;
      copy.parityBytes = sums.parityBytes;
      copy.replicatedBytes = sums.replicatedBytes;
      copies.add(copy);
    }
    return copies;
  }

  /** The stripes that were nearest to loss when they were last looked at. */
  synchronized List<StripeEntry> worst(int most) {
    List<StripeEntry> worst = new ArrayList<>();
    atRisk
        .values()
        .forEach(stripes -> stripes.stream().limit(most - worst.size()).forEach(worst::add));
    return worst;
  }
}

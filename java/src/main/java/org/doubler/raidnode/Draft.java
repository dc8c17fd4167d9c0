package org.doubler.raidnode;

import java.util.List;
import java.util.Map;
import org.doubler.raid.StripeRecord;

/** A stripe that is being made. Nothing relies on it, so a NameNode may forget it at any time. */
final class Draft {
  /** The ID of the node that is to hold each member, by index. */
  final Map<Integer, String> plannedNodes;

  /** The open file of each parity block, in order. The first becomes the stripe's. */
  final List<Long> parityFiles;

  /** It gains fingerprints as tasks end. */
  volatile StripeRecord record;

  /** How often it has had to wait for Hadoop. */
  int waits;

  Draft(StripeRecord record, Map<Integer, String> plannedNodes, List<Long> parityFiles) {
    this.record = record;
    this.plannedNodes = plannedNodes;
    this.parityFiles = parityFiles;
  }

  boolean isEncoded() {
    return record.parity().stream().allMatch(member -> member.fingerprint().isPresent());
  }
}

package org.doubler.raidnode;

import java.util.Comparator;
import org.doubler.raid.Cluster;
import org.doubler.raid.Decision;
import org.doubler.raid.Node;
import org.doubler.raid.StripeLife;

/** A look at a stripe, and what its state machine made of that. */
final class StripeVerdict {
  final Observation seen;
  final Decision decision;

  StripeVerdict(Observation seen, Cluster cluster, Comparator<Node> tieBreak) {
    this.seen = seen;
    decision = StripeLife.next(seen.view, cluster, tieBreak);
  }
}

package org.doubler.raidnode;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.util.Time;

/** A run of failures. Each doubles the wait, so that work that cannot succeed is cheap. */
final class Setback {
  private static final int MAX_DOUBLINGS = 8;
  private static final int MAX_DOUBLINGS_OF_REPAIR = 4;
  private static final int MAX_NODES = 3;

  final int count;
  final String problem;
  final boolean ofRepair;
  final long retryAtMillis;

  /** The IDs of the last few nodes whose tasks failed. */
  final List<String> nodes = new ArrayList<>();

  /** {@code last} is null for the first. */
  Setback(Setback last, String problem, boolean ofRepair, long heartbeatMillis) {
    this.problem = problem;
    this.ofRepair = ofRepair;
    count = last == null ? 1 : last.count + 1;
    int doublings = Math.min(count - 1, ofRepair ? MAX_DOUBLINGS_OF_REPAIR : MAX_DOUBLINGS);
    retryAtMillis = Time.monotonicNow() + (heartbeatMillis << doublings);
    if (last != null) {
      nodes.addAll(last.nodes);
    }
  }

  Setback on(String nodeId) {
    nodes.remove(nodeId);
    nodes.add(nodeId);
    if (nodes.size() > MAX_NODES) {
      nodes.remove(0);
    }
    return this;
  }

  long millisToWait() {
    return retryAtMillis - Time.monotonicNow();
  }
}

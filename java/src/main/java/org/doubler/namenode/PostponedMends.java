package org.doubler.namenode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/**
 * Badly placed groups that must pass as well placed until a decommission ends.
 *
 * <p>To mend a group, Hadoop copies a block from its fullest rack, and counts leaving nodes there.
 * If it picks one of those, the copy mends nothing and is made again for ever, while the
 * decommission waits for the mend. Hadoop checks the group again when the node is shut down.
 */
final class PostponedMends {
  private final int maxGroups;

  /** A verdict is asked for a group's holders, which is all there is to know it by. */
  private final Map<Long, List<DatanodeInfo>> leavingByHolders = new HashMap<>();

  /** The nodes of groups that there was no room to remember. Every mend waits for them. */
  private final Set<DatanodeInfo> overflow = new HashSet<>();

  PostponedMends(int maxGroups) {
    this.maxGroups = maxGroups;
  }

  synchronized void add(DatanodeInfo[] holders, List<DatanodeInfo> leaving) {
    if (leavingByHolders.size() >= maxGroups) {
      leavingByHolders.values().forEach(overflow::addAll);
      leavingByHolders.clear();
    }
    leavingByHolders.put(fingerprint(holders), leaving);
  }

  synchronized boolean has(DatanodeInfo[] holders) {
    overflow.removeIf(node -> !node.isDecommissionInProgress());
    long key = fingerprint(holders);
    List<DatanodeInfo> leaving = leavingByHolders.get(key);
    if (leaving != null && leaving.stream().anyMatch(DatanodeInfo::isDecommissionInProgress)) {
      return true;
    }
    leavingByHolders.remove(key);
    return !overflow.isEmpty();
  }

  private static long fingerprint(DatanodeInfo[] holders) {
    return Arrays.stream(holders)
        .mapToLong(DatanodeInfo::hashCode)
        .sorted()
        .reduce(0, (hash, next) -> (hash + next) * 0x9E3779B97F4A7C15L);
  }
}

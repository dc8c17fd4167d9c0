package org.doubler.namenode;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;

/** How to answer one request for targets. */
interface TargetPlan {
  /** How many targets to give, which can be fewer than were asked for. */
  int targets();

  /**
   * Up to {@code wanted} more. Hadoop chooses any that are left.
   *
   * @param settled the group's live blocks and its targets so far, in each rack
   */
  List<DatanodeStorageInfo> choose(
      int wanted, Map<String, Integer> settled, FreeNodes<DatanodeStorageInfo> free);

  /** The final answer. It undoes Hadoop's sorting by distance, which is meant for a pipeline. */
  List<DatanodeStorageInfo> arrange(List<DatanodeStorageInfo> targets);

  static String rackOf(DatanodeStorageInfo storage) {
    return storage.getDatanodeDescriptor().getNetworkLocation();
  }

  static Map<String, Integer> countByRack(List<DatanodeStorageInfo> storages) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    storages.forEach(storage -> counts.merge(rackOf(storage), 1, Integer::sum));
    return counts;
  }
}

package org.doubler.regroup;

import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** One block of a group on one node. */
public final class Holding {
  public final int index;
  public final long bytes;
  public final DatanodeInfo node;
  final StorageType storageType;

  Holding(int index, long bytes, DatanodeInfo node, StorageType storageType) {
    this.index = index;
    this.bytes = bytes;
    this.node = node;
    this.storageType = storageType;
  }

  public String rack() {
    return node.getNetworkLocation();
  }

  String nodeId() {
    return node.getDatanodeUuid();
  }
}

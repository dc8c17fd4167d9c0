package org.doubler.regroup;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;
import org.doubler.namenode.PlacementModel;
import org.doubler.shell.Hdfs;

/** The cluster's live nodes, their racks and their free space, at one moment. */
public final class DataNodes {
  /** Hadoop's default for calling a node stale. */
  private static final long SILENT_MILLIS = 30_000;

  private final Map<String, List<DatanodeInfo>> inServiceByRack = new TreeMap<>();
  private final Map<String, DatanodeStorageReport> byId = new HashMap<>();
  private final PlacementModel placement;

  /** Stands for the NameNode's clock, from which ours may differ. */
  private long latestHeartbeatMillis;

  DataNodes(List<DatanodeStorageReport> live, Collection<ErasureCodingPolicyInfo> policies) {
    for (DatanodeStorageReport report : live) {
      DatanodeInfo node = report.getDatanodeInfo();
      byId.put(node.getDatanodeUuid(), report);
      latestHeartbeatMillis = Math.max(latestHeartbeatMillis, node.getLastUpdate());
      if (node.isInService()) {
        inServiceByRack
            .computeIfAbsent(node.getNetworkLocation(), rack -> new ArrayList<>())
            .add(node);
      }
    }
    Map<String, Integer> sizes = new HashMap<>();
    inServiceByRack.forEach((rack, nodes) -> sizes.put(rack, nodes.size()));
    placement = new PlacementModel(policies, sizes);
  }

  /** Asks the NameNode, which tells only the superuser. */
  public static DataNodes of(Hdfs hdfs) throws IOException {
    DFSClient client = hdfs.fs().getClient();
    try {
      return new DataNodes(
          Arrays.asList(hdfs.call(() -> client.getDatanodeStorageReport(DatanodeReportType.LIVE))),
          Arrays.asList(hdfs.call(client::getErasureCodingPolicies)));
    } catch (RemoteException e) {
      boolean isDenied = AccessControlException.class.getName().equals(e.getClassName());
      String what = isDenied ? "this needs HDFS's superuser: " : "cannot list the DataNodes: ";
      throw new IOException(what + Hdfs.reasonOf(e), e);
    }
  }

  /** Those with a node in service. */
  public Set<String> racks() {
    return Collections.unmodifiableSet(inServiceByRack.keySet());
  }

  public List<DatanodeInfo> inService(String rack) {
    return inServiceByRack.getOrDefault(rack, Collections.emptyList());
  }

  public PlacementModel placement() {
    return placement;
  }

  /** Whether it may have died, which Hadoop would take ten minutes to believe. */
  boolean isSilent(DatanodeInfo node) {
    DatanodeStorageReport report = byId.get(node.getDatanodeUuid());
    long heardMillis =
        Math.max(
            node.getLastUpdate(), report == null ? 0 : report.getDatanodeInfo().getLastUpdate());
    return latestHeartbeatMillis - heardMillis > SILENT_MILLIS;
  }

  /** The free space of a type, on those of a live node's disks that could take such a block. */
  long freeBytes(DatanodeInfo node, StorageType type, long blockBytes) {
    long free = 0;
    for (StorageReport disk : byId.get(node.getDatanodeUuid()).getStorageReports()) {
      boolean fits =
          !disk.isFailed()
              && disk.getStorage().getState() == DatanodeStorage.State.NORMAL
              && disk.getStorage().getStorageType() == type
              && disk.getRemaining() >= blockBytes;
      free += fits ? disk.getRemaining() : 0;
    }
    return free;
  }
}

package org.doubler.regroup;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo.DatanodeInfoBuilder;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyState;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.SystemErasureCodingPolicies;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;

/** Nodes and groups as a NameNode would describe them, with no cluster behind them. */
public final class PaperCluster {
  public static final int CELL_BYTES = 1 << 20;
  public static final ErasureCodingPolicy RS_6_3 =
      SystemErasureCodingPolicies.getByName("RS-6-3-1024k");
  public static final ErasureCodingPolicy RS_3_2 =
      SystemErasureCodingPolicies.getByName("RS-3-2-1024k");
  public static final ErasureCodingPolicy RS_10_4 =
      SystemErasureCodingPolicies.getByName("RS-10-4-1024k");
  public static final ErasureCodingPolicy XOR_2_1 =
      SystemErasureCodingPolicies.getByName("XOR-2-1-1024k");

  private static final long NOW_MILLIS = 1_000_000;

  final List<DatanodeInfo> nodes = new ArrayList<>();
  private final Map<DatanodeInfo, StorageReport> disks = new HashMap<>();
  private long groups;

  /** Racks are named /0, /1 and so on. */
  public PaperCluster(int... rackSizes) {
    for (int rack = 0; rack < rackSizes.length; rack++) {
      for (int number = 0; number < rackSizes[rack]; number++) {
        String name = "127.0." + rack + "." + number;
        DatanodeInfo node =
            new DatanodeInfoBuilder()
                .setIpAddr(name)
                .setHostName(name)
                .setDatanodeUuid(name)
                .setNetworkLocation("/" + rack)
                .setLastUpdate(NOW_MILLIS)
                .build();
        nodes.add(node);
        setDisk(node, StorageType.DISK, 1L << 50);
      }
    }
  }

  public static PaperCluster racks(int count, int nodesEach) {
    return new PaperCluster(IntStream.range(0, count).map(rack -> nodesEach).toArray());
  }

  void setDisk(DatanodeInfo node, StorageType type, long freeBytes) {
    DatanodeStorage storage = new DatanodeStorage("disk", DatanodeStorage.State.NORMAL, type);
    disks.put(node, new StorageReport(storage, false, freeBytes, 0, freeBytes, 0, 0));
  }

  public DataNodes snapshot() {
    return new DataNodes(
        nodes.stream()
            .map(node -> new DatanodeStorageReport(node, new StorageReport[] {disks.get(node)}))
            .collect(toList()),
        SystemErasureCodingPolicies.getPolicies().stream()
            .map(policy -> new ErasureCodingPolicyInfo(policy, ErasureCodingPolicyState.ENABLED))
            .collect(toList()));
  }

  /** Its blocks go to the first of {@code holders}, in the order of their indexes. */
  Group group(ErasureCodingPolicy policy, long bytes, List<DatanodeInfo> holders) {
    ExtendedBlock block = new ExtendedBlock("pool", Long.MIN_VALUE + 16 * groups++, bytes, 1);
    List<Holding> holdings = new ArrayList<>();
    for (int index = 0; index < policy.getNumDataUnits() + policy.getNumParityUnits(); index++) {
      long length = StripedBlockUtil.getInternalBlockLength(bytes, policy, index);
      if (length > 0) {
        holdings.add(new Holding(index, length, holders.get(holdings.size()), StorageType.DISK));
      }
    }
    return new Group(policy, block, 0, holdings);
  }

  /** Has so many blocks in each rack, from the first rack and the first index on. */
  public Group lying(ErasureCodingPolicy policy, long bytes, int... blocksByRack) {
    List<DatanodeInfo> holders = new ArrayList<>();
    for (int rack = 0; rack < blocksByRack.length; rack++) {
      holders.addAll(rack("/" + rack).subList(0, blocksByRack[rack]));
    }
    return group(policy, bytes, holders);
  }

  /** Lies as evenly over random racks as Hadoop would write it. */
  public Group flat(ErasureCodingPolicy policy, long bytes, Random random) {
    List<DatanodeInfo> shuffled = new ArrayList<>(nodes);
    Collections.shuffle(shuffled, random);
    Map<String, Integer> seen = new HashMap<>();
    Map<DatanodeInfo, Integer> turn = new HashMap<>();
    shuffled.forEach(
        node -> turn.put(node, seen.merge(node.getNetworkLocation(), 1, Integer::sum)));
    shuffled.sort(Comparator.comparing(turn::get));
    return group(policy, bytes, shuffled);
  }

  List<DatanodeInfo> rack(String name) {
    return nodes.stream().filter(node -> node.getNetworkLocation().equals(name)).collect(toList());
  }
}

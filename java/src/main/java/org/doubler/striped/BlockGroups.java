package org.doubler.striped;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;

/** Hadoop's block groups as stripes. Cells only decide the lengths: the code is bytewise. */
public final class BlockGroups {
  /** A group has at most 16 blocks, so a step's inputs and outputs stay under 8 MiB. */
  private static final int STRIP_BYTES = 256 << 10;

  private BlockGroups() {}

  public static Stripe stripe(
      ErasureCodingPolicy policy, ExtendedBlock group, List<Replica> survivors) {
    long[] lengths = new long[policy.getNumDataUnits() + policy.getNumParityUnits()];
    Arrays.setAll(lengths, index -> block(policy, group, index).getNumBytes());
    String code = StripedCodes.of(policy).name();
    return new Stripe(group.getBlockId(), code, STRIP_BYTES, lengths, survivors);
  }

  /** Every replica that the NameNode gave for the group, with its token. */
  public static List<Replica> replicas(ErasureCodingPolicy policy, LocatedStripedBlock group) {
    DatanodeInfo[] nodes = group.getLocations();
    List<Replica> replicas = new ArrayList<>();
    for (int i = 0; i < nodes.length; i++) {
      int index = group.getBlockIndices()[i];
      replicas.add(
          new Replica(
              index, block(policy, group.getBlock(), index), nodes[i], group.getBlockTokens()[i]));
    }
    return replicas;
  }

  /** One block of the group, with its own ID and length. */
  public static ExtendedBlock block(ErasureCodingPolicy policy, ExtendedBlock group, int index) {
    return StripedBlockUtil.constructInternalBlock(
        group, policy.getCellSize(), policy.getNumDataUnits(), index);
  }
}

package org.doubler.striped;

import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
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

  /** One block of the group, with its own ID and length. */
  public static ExtendedBlock block(ErasureCodingPolicy policy, ExtendedBlock group, int index) {
    return StripedBlockUtil.constructInternalBlock(
        group, policy.getCellSize(), policy.getNumDataUnits(), index);
  }
}

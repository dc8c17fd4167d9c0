package org.doubler.datanode;

import java.io.IOException;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;
import org.doubler.model.Fields;
import org.doubler.model.Input;
import org.doubler.model.Step;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.StepRequest;

/**
 * Any user who has a block's token can send these requests, so they may be no larger than Hadoop's
 * block groups need. The RAID layout's widest codes cost the engine far more memory and time.
 */
final class StripedLimits {
  private static final int MAX_BLOCKS = HdfsServerConstants.MAX_BLOCKS_IN_GROUP;
  private static final String TOO_WIDE =
      "a block group has at most " + MAX_BLOCKS + " blocks, and no sub-blocks";

  private StripedLimits() {}

  static void check(StepRequest request) throws IOException {
    Fields.require(
        request.window().subBlocks() == 1
            && request.replicas().size() <= MAX_BLOCKS
            && fits(request.step())
            && request.step().allInputs().filter(Input::isRelay).allMatch(in -> fits(in.step())),
        TOO_WIDE);
  }

  private static boolean fits(Step step) {
    return step.matrix().height() <= MAX_BLOCKS;
  }

  static void check(RebuildRequest request) throws IOException {
    String code = request.stripe().code();
    Fields.require(
        request.stripe().blocks() <= MAX_BLOCKS
            && code.matches("(RS|XOR)\\(" + request.stripe().blocks() + ",\\d+,\\d+\\)"),
        TOO_WIDE);
  }
}

package org.doubler.namenode;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What Hadoop tells when it wants targets for an existing group. It asks in the same way to replace
 * lost blocks and to move one of a whole group, and never names the policy.
 */
final class RepairRequest {
  private final long groupBytes;
  private final int held;
  private final int leaving;
  private final int wanted;

  /**
   * @param held blocks on live nodes, and on nodes in maintenance
   * @param leaving blocks on nodes being decommissioned, which {@code wanted} may leave for later
   */
  RepairRequest(long groupBytes, int held, int leaving, int wanted) {
    this.groupBytes = groupBytes;
    this.held = held;
    this.leaving = leaving;
    this.wanted = wanted;
  }

  /**
   * The group's policy, or one with as many blocks. The counts and the length usually allow only
   * one answer. Otherwise {@code policyOfFile} is asked, which costs a lock.
   */
  Optional<PolicyShape> policy(Policies policies, Supplier<Optional<PolicyShape>> policyOfFile) {
    List<PolicyShape> possible = policies.matching(this::fits);
    if (possible.stream().mapToInt(this::blocks).distinct().count() == 1) {
      return Optional.of(possible.get(0));
    }
    // By now the path may name another file, so its answer must fit too, if loosely.
    return policyOfFile.get().filter(shape -> blocks(shape) <= held + wanted + leaving);
  }

  int blocks(PolicyShape shape) {
    return shape.blocksFor(groupBytes);
  }

  /** Whether no block is missing, so that Hadoop means to move one. */
  boolean isMend(PolicyShape shape) {
    return held >= blocks(shape);
  }

  private boolean fits(PolicyShape shape) {
    int missing = blocks(shape) - held;
    boolean isRepair = wanted <= missing && missing <= wanted + leaving;
    return missing == 0 || (isRepair && missing - leaving <= shape.parityBlocks);
  }
}

package org.doubler.namenode;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/**
 * What Hadoop tells when it wants targets for an existing group. It asks in the same way to replace
 * lost blocks and to move one of a whole group, and never names the policy.
 */
final class RepairRequest {
  private final long groupBytes;
  private final Map<String, Integer> live;
  private final Map<String, Integer> inMaintenance;
  private final RackCounts held;
  private final Map<String, Integer> leaving;
  private final int wanted;

  /**
   * @param live the blocks on nodes in service, in each rack
   * @param inMaintenance those that keep their place in a rack, but may not be readable
   * @param leaving blocks on nodes being decommissioned, which {@code wanted} may leave for later
   */
  RepairRequest(
      long groupBytes,
      Map<String, Integer> live,
      Map<String, Integer> inMaintenance,
      Map<String, Integer> leaving,
      int wanted) {
    this.groupBytes = groupBytes;
    this.live = live;
    this.inMaintenance = inMaintenance;
    this.held = RackCounts.of(withMaintenance(live).values());
    this.leaving = leaving;
    this.wanted = wanted;
  }

  int liveIn(String rack) {
    return live.getOrDefault(rack, 0);
  }

  int heldIn(String rack) {
    return liveIn(rack) + inMaintenance.getOrDefault(rack, 0);
  }

  Map<String, Integer> withMaintenance(Map<String, Integer> counts) {
    Map<String, Integer> all = new HashMap<>(counts);
    inMaintenance.forEach((rack, count) -> all.merge(rack, count, Integer::sum));
    return all;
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
    // By now the path may name another file. Duplicates can make even the right one fit no count.
    return policyOfFile.get().filter(shape -> possible.isEmpty() || fits(shape));
  }

  private boolean fits(PolicyShape shape) {
    int missing = blocks(shape) - held.total();
    int toCopy = RackCounts.of(leaving.values()).total();
    boolean isRepair = wanted <= missing && missing <= wanted + toCopy;
    return missing == 0 || (isRepair && missing - toCopy <= shape.parityBlocks);
  }

  private int blocks(PolicyShape shape) {
    return shape.blocksFor(groupBytes);
  }

  /**
   * How to answer, for a group of that policy.
   *
   * @param isWellPlaced the verdict on the group's holders, given its number of blocks
   */
  Answer answer(PolicyShape shape, RackRules rules, IntPredicate isWellPlaced) {
    int blocks = blocks(shape);
    // A short group costs next to nothing to repair, so it is kept as safe as it can be.
    boolean isShort = blocks < shape.fullBlocks();
    RackCounts readable = RackCounts.of(live.values());
    boolean isWhole = held.total() >= blocks && readable.total() >= blocks - shape.parityBlocks;
    // Hadoop moves one block however many targets it gets, then waits minutes for the others.
    int targets = isWhole ? 1 : wanted;
    // A group that looks whole and well placed has a duplicate that hides a loss.
    if (!isWhole || isWellPlaced.test(blocks)) {
      RackOrder order = isShort ? RackOrder.EMPTIEST : rules.forRepair(held, blocks);
      boolean isOneLoss = readable.total() == blocks - 1 && leaving.isEmpty() && wanted == 1;
      boolean canWait = isOneLoss && !isShort && shape.parityBlocks > 1;
      return new Answer(
          targets, order, Integer.MAX_VALUE, canWait ? blocks - shape.parityBlocks : 0);
    }
    // Hadoop takes the block to move from the rack with the most readable ones. If that block is
    // not a live one in the fullest rack, it would move it for ever.
    if (leaving.keySet().stream().anyMatch(r -> liveIn(r) + leaving.get(r) >= readable.fullest())) {
      return Answer.AFTER_DECOMMISSION;
    }
    if (readable.fullest() < held.fullest()) {
      return Answer.AFTER_MAINTENANCE;
    }
    // A move that leaves the group no more even could be followed by the move back.
    return new Answer(
        targets, isShort ? RackOrder.EMPTIEST : rules.forMend(blocks), held.fullest() - 2, 0);
  }

  /** Whether a repair from {@code helpers} blocks would use more racks without the absent ones. */
  boolean costsMoreWithout(Map<String, Integer> absent, int helpers, String targetRack) {
    Map<String, Integer> present = new HashMap<>(live);
    absent.forEach((rack, count) -> present.merge(rack, -count, Integer::sum));
    return otherRacks(present, helpers, targetRack) > otherRacks(live, helpers, targetRack);
  }

  private static int otherRacks(Map<String, Integer> blocks, int helpers, String targetRack) {
    Map<String, Integer> others = new HashMap<>(blocks);
    int remote = helpers - others.getOrDefault(targetRack, 0);
    others.remove(targetRack);
    RackCounts racks = RackCounts.of(others.values());
    if (racks.total() < remote) {
      return Integer.MAX_VALUE;
    }
    return remote <= 0 ? 0 : racks.fewestRacksFor(remote, remote);
  }

  /** For a group of any policy: the emptiest racks are always safe. */
  Answer answerInDoubt() {
    return new Answer(wanted, RackOrder.EMPTIEST);
  }

  /** How many targets to give, and in which racks. */
  static final class Answer {
    static final Answer AFTER_DECOMMISSION = new Answer(0, RackOrder.EMPTIEST);
    static final Answer AFTER_MAINTENANCE = new Answer(0, RackOrder.EMPTIEST);

    final int targets;
    final RackOrder order;

    /** A rack that has more of the group's blocks than this gets no target, whoever chose it. */
    final int mostInRack;

    /** The helpers that the repair needs, if it may wait for them. Else 0. */
    final int helpersToWaitFor;

    private Answer(int targets, RackOrder order) {
      this(targets, order, Integer.MAX_VALUE, 0);
    }

    private Answer(int targets, RackOrder order, int mostInRack, int helpersToWaitFor) {
      this.helpersToWaitFor = helpersToWaitFor;
      this.targets = targets;
      this.order = order;
      this.mostInRack = mostInRack;
    }
  }
}

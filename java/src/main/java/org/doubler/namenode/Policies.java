package org.doubler.namenode;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The policies that files may have, and the cap that follows from a group's block count alone.
 * Hadoop gives nothing more when it asks whether a group is well placed. So writes and repairs use
 * the same cap, or their blocks would be moved again at once.
 */
final class Policies {
  private final List<PolicyShape> leastParityFirst;

  Policies(List<PolicyShape> shapes) {
    leastParityFirst = new ArrayList<>(shapes);
    leastParityFirst.sort(Comparator.comparingInt(shape -> shape.parityBlocks));
  }

  /**
   * The most blocks in one rack with which a group of this many surely survives that rack's loss.
   * Disabled policies count, since they may still have files.
   */
  int cap(int blocks) {
    return first(shape -> shape.canHave(blocks)).map(shape -> shape.parityBlocks).orElse(1);
  }

  /**
   * The cap for a group that Hadoop itself is content with. Only enabled policies count here, or
   * the ones that every cluster has and few use would move safe short groups.
   */
  int enabledCap(int blocks) {
    return first(shape -> shape.enabled && shape.canHave(blocks))
        .map(shape -> shape.parityBlocks)
        .orElseGet(() -> cap(blocks));
  }

  /** The cap for a group whose count may include a few duplicates. */
  int capDespiteDuplicates(int replicas) {
    int fullBlocks = 0;
    for (PolicyShape shape : leastParityFirst) {
      if (shape.fullBlocks() <= replicas) {
        fullBlocks = Math.max(fullBlocks, shape.fullBlocks());
      }
    }
    boolean isPossible = first(shape -> shape.canHave(replicas)).isPresent();
    return isPossible ? Math.min(cap(replicas), cap(fullBlocks)) : cap(fullBlocks);
  }

  /** The likeliest policy of a new group, preferring an enabled one and then the least parity. */
  Optional<PolicyShape> writing(int blocks) {
    Optional<PolicyShape> enabled = first(shape -> shape.enabled && shape.fullBlocks() == blocks);
    return enabled.isPresent() ? enabled : first(shape -> shape.fullBlocks() == blocks);
  }

  /** Those that pass {@code test}, the least parity first. */
  List<PolicyShape> matching(Predicate<PolicyShape> test) {
    return leastParityFirst.stream().filter(test).collect(toList());
  }

  private Optional<PolicyShape> first(Predicate<PolicyShape> test) {
    for (PolicyShape shape : leastParityFirst) {
      if (test.test(shape)) {
        return Optional.of(shape);
      }
    }
    return Optional.empty();
  }
}

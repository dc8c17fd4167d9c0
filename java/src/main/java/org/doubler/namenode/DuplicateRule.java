package org.doubler.namenode;

import static java.util.stream.Collectors.toList;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/** Which copy to delete when a group has the same block twice. */
final class DuplicateRule {
  private DuplicateRule() {}

  /**
   * The copies that are equally good to delete. A copy in a rack over the cap goes, or none does:
   * deleting the other would undo a mend, and Hadoop would make it again for ever. Within the cap,
   * grouping keeps the copy that has more neighbours, and Hadoop's way the one that has fewer.
   *
   * @param blocksInRack how many of the group's blocks a copy's rack has, itself included
   */
  static <T> List<T> worst(
      List<T> copies,
      ToIntFunction<T> blocksInRack,
      Predicate<T> isDeletable,
      int cap,
      boolean grouping) {
    boolean isOverCap = copies.stream().anyMatch(copy -> blocksInRack.applyAsInt(copy) > cap);
    List<T> deletable =
        copies.stream()
            .filter(copy -> !isOverCap || blocksInRack.applyAsInt(copy) > cap)
            .filter(isDeletable)
            .collect(toList());
    if (deletable.isEmpty()) {
      return deletable;
    }
    List<Integer> counts = deletable.stream().map(blocksInRack::applyAsInt).collect(toList());
    int worst = grouping && !isOverCap ? Collections.min(counts) : Collections.max(counts);
    deletable.removeIf(copy -> blocksInRack.applyAsInt(copy) != worst);
    return deletable;
  }
}

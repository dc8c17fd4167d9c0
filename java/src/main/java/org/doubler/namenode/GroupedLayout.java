package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** Lays a new group out on the fewest racks, with at most a cap of blocks in each. */
final class GroupedLayout {
  private final int blocks;
  private final int cap;

  GroupedLayout(int blocks, int cap) {
    this.blocks = blocks;
    this.cap = cap;
  }

  /**
   * The nodes that complete the group, or empty if the cluster cannot hold it within the cap.
   *
   * @param settled how many blocks have a node already, in each rack
   */
  <T> Optional<List<T>> complete(Map<String, Integer> settled, FreeNodes<T> free, Random random) {
    if (RackCounts.of(settled.values()).fullest() > cap) {
      return Optional.empty();
    }
    List<Share<T>> shares = new ArrayList<>();
    settled.forEach((rack, count) -> shares.add(new Share<>(rack, count, cap, free)));
    int missing = blocks - total(shares);

    Map<String, Integer> others = free.countByRack();
    others.keySet().removeAll(settled.keySet());
    if (missing > 0) {
      int fewest = RackCounts.of(others.values()).fewestRacksFor(missing, cap);
      if (fewest == 0) {
        return Optional.empty();
      }
      List<Share<T>> tried = new ArrayList<>();
      for (String rack : RackLottery.draw(others, fewest, random)) {
        tried.add(new Share<>(rack, 0, cap, free));
        tried.sort(Comparator.<Share<T>>comparingInt(Share::size).reversed());
        if (total(tried.subList(0, Math.min(fewest, tried.size()))) >= missing) {
          break;
        }
      }
      for (int i = 0; i < tried.size() && total(shares) < blocks; i++) {
        shares.add(tried.get(i));
      }
    }
    return total(shares) < blocks ? Optional.empty() : Optional.of(levelled(shares));
  }

  /** Drops the surplus from the fullest racks, which gives 4+4+3+3 and not 4+4+4+2. */
  private <T> List<T> levelled(List<Share<T>> shares) {
    for (int surplus = total(shares) - blocks; surplus > 0; surplus--) {
      Share<T> fullest =
          shares.stream()
              .filter(share -> !share.taken.isEmpty())
              .max(Comparator.comparingInt(Share::size))
              .get();
      fullest.taken.remove(fullest.taken.size() - 1);
    }
    List<T> nodes = new ArrayList<>();
    shares.forEach(share -> nodes.addAll(share.taken));
    return nodes;
  }

  /**
   * The nodes in the order of block indexes. They are dealt round the racks in turn, starting with
   * parity. A short group has all the parity and the first data blocks, so it is the start of the
   * deal, and as spread as it can be.
   */
  static <T> List<T> deal(Collection<List<T>> nodesByRack, int parityBlocks) {
    List<List<T>> racks = new ArrayList<>(nodesByRack);
    racks.sort(Comparator.<List<T>>comparingInt(List::size).reversed());
    List<T> dealt = new ArrayList<>();
    for (int round = 0; !racks.isEmpty() && round < racks.get(0).size(); round++) {
      for (List<T> rack : racks) {
        if (round < rack.size()) {
          dealt.add(rack.get(round));
        }
      }
    }
    Collections.rotate(dealt, -parityBlocks);
    return dealt;
  }

  private static <T> int total(List<Share<T>> shares) {
    return shares.stream().mapToInt(Share::size).sum();
  }

  /** As much of the group as one rack can take. */
  private static final class Share<T> {
    final int settled;
    final List<T> taken = new ArrayList<>();

    Share(String rack, int settled, int cap, FreeNodes<T> free) {
      this.settled = settled;
      while (size() < cap) {
        Optional<T> node = free.take(rack);
        if (!node.isPresent()) {
          break;
        }
        taken.add(node.get());
      }
    }

    int size() {
      return settled + taken.size();
    }
  }
}

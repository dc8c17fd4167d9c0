package org.doubler.lab;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The payload that a layered repair of one block must send across racks: one partial sum from each
 * of the fewest other racks that hold enough blocks. It is worked out from the layout alone, so it
 * is a check on the planner.
 */
public final class RepairBound {
  private RepairBound() {}

  /** For the first {@code length} bytes of {@code lost}, when all else in its group survives. */
  public static long crossRackBytes(BlockGroup group, Replica lost, int targetRack, long length) {
    // Past its end, a data block is known to be zeros. So fewer blocks are needed after each end.
    SortedSet<Long> ends = new TreeSet<>();
    int dataBlocks = group.policy().getNumDataUnits();
    IntStream.range(0, dataBlocks).forEach(i -> ends.add(Math.min(length, group.blockLength(i))));
    long bytes = 0;
    long start = 0;
    for (long end : ends.tailSet(1L)) {
      long needed = IntStream.range(0, dataBlocks).filter(i -> group.blockLength(i) >= end).count();
      Map<Integer, Integer> survivors = new HashMap<>();
      group.replicas().stream()
          .filter(replica -> replica.index() != lost.index() && replica.length() >= end)
          .forEach(replica -> survivors.merge(replica.rack(), 1, Integer::sum));
      bytes += (end - start) * otherRacks(survivors, targetRack, needed);
      start = end;
    }
    return bytes;
  }

  private static int otherRacks(Map<Integer, Integer> survivors, int targetRack, long needed) {
    long found = survivors.getOrDefault(targetRack, 0);
    survivors.remove(targetRack);
    List<Integer> fullestFirst = new ArrayList<>(survivors.values());
    fullestFirst.sort(Comparator.reverseOrder());
    int racks = 0;
    while (found < needed) {
      found += fullestFirst.get(racks++);
    }
    return racks;
  }
}

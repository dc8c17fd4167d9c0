package org.doubler.namenode;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every way to lay blocks out on racks, for tests that try them all. */
final class Layouts {
  static final int CELL_BYTES = 1024;

  private Layouts() {}

  /** Hadoop's four widths, with RS-6-3 alone enabled, and any others as enabled ones. */
  static Policies systemPolicies(PolicyShape... others) {
    List<PolicyShape> shapes = new ArrayList<>(Arrays.asList(others));
    shapes.add(new PolicyShape(6, 3, CELL_BYTES, true));
    shapes.add(new PolicyShape(3, 2, CELL_BYTES, false));
    shapes.add(new PolicyShape(2, 1, CELL_BYTES, false));
    shapes.add(new PolicyShape(10, 4, CELL_BYTES, false));
    return new Policies(shapes);
  }

  static PolicyShape shape(int dataBlocks, int parityBlocks) {
    return new PolicyShape(dataBlocks, parityBlocks, CELL_BYTES, true);
  }

  /** Each list of counts with that sum and none above {@code most}, largest first. */
  static List<List<Integer>> all(int blocks, int most) {
    List<List<Integer>> layouts = new ArrayList<>();
    if (blocks == 0) {
      layouts.add(new ArrayList<>());
    }
    for (int first = Math.min(blocks, most); first > 0; first--) {
      for (List<Integer> rest : all(blocks - first, first)) {
        rest.add(0, first);
        layouts.add(rest);
      }
    }
    return layouts;
  }

  /** Reads text such as {@code 4+3+2}. */
  static List<Integer> parse(String text) {
    return Arrays.stream(text.split("\\+", -1)).map(Integer::valueOf).collect(toList());
  }

  /** Names the racks "0", "1" and so on. */
  static Map<String, Integer> byRack(List<Integer> counts) {
    Map<String, Integer> racks = new LinkedHashMap<>();
    counts.forEach(count -> racks.put(String.valueOf(racks.size()), count));
    return racks;
  }

  static RackCounts largeRacks(int count) {
    return RackCounts.of(Collections.nCopies(count, 20));
  }

  /**
   * Nodes that are only their rack's name. Each rack claims {@code claimed} but has {@code real}.
   */
  static FreeNodes<String> freeNodes(List<Integer> claimed, List<Integer> real) {
    Map<String, Integer> left = byRack(real);
    return new FreeNodes<String>() {
      @Override
      public Map<String, Integer> countByRack() {
        return byRack(claimed);
      }

      @Override
      public Optional<String> take(String rack) {
        return left.merge(rack, -1, Integer::sum) >= 0 ? Optional.of(rack) : Optional.empty();
      }
    };
  }

  static RackCounts count(List<String> racks) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    racks.forEach(rack -> counts.merge(rack, 1, Integer::sum));
    return RackCounts.of(counts.values());
  }
}

package org.doubler.namenode;

import static java.util.Collections.emptyMap;
import static java.util.Collections.nCopies;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupedLayoutTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({"3, 1", "5, 2", "6, 2", "9, 3", "14, 4"})
  void takesTheFewestRacksOfEveryCluster(int blocks, int cap) {
    for (int nodes = 1; nodes <= blocks + 4; nodes++) {
      for (List<Integer> cluster : Layouts.all(nodes, cap + 1)) {
        // Nodes that turn out to be full or busy must not cost a rack.
        for (List<Integer> claimed : Arrays.asList(cluster, nCopies(cluster.size(), cap + 1))) {
          Optional<List<String>> group =
              new GroupedLayout(blocks, cap)
                  .complete(emptyMap(), Layouts.freeNodes(claimed, cluster), random);
          int fewest = fewestRacksByTrial(cluster, blocks, cap);
          assertEquals(fewest > 0, group.isPresent(), cluster::toString);
          if (group.isPresent()) {
            RackCounts counts = Layouts.count(group.get());
            assertEquals(blocks, counts.total());
            assertEquals(fewest, counts.racks(), cluster::toString);
            assertTrue(counts.fullest() <= cap);
          }
        }
      }
    }
  }

  private static int fewestRacksByTrial(List<Integer> largestFirst, int blocks, int cap) {
    return Layouts.all(blocks, cap).stream()
        .filter(layout -> layout.size() <= largestFirst.size())
        .filter(l -> IntStream.range(0, l.size()).allMatch(i -> l.get(i) <= largestFirst.get(i)))
        .mapToInt(List::size)
        .min()
        .orElse(0);
  }

  @Test
  void givesUpOnAGroupThatIsOverTheCapAlready() {
    List<Integer> cluster = nCopies(5, 5);
    Map<String, Integer> settled = Layouts.byRack(Layouts.parse("4"));
    assertFalse(
        new GroupedLayout(9, 3)
            .complete(settled, Layouts.freeNodes(cluster, cluster), random)
            .isPresent());
  }

  @Test
  void everyShortGroupOfEveryPolicyIsDealtEvenly() {
    for (int parity = 1; parity < 16; parity++) {
      for (int data = 1; data + parity <= 16; data++) {
        List<Integer> cluster = nCopies(16, 16);
        Map<String, List<String>> byRack = new TreeMap<>();
        new GroupedLayout(data + parity, parity)
            .complete(emptyMap(), Layouts.freeNodes(cluster, cluster), random)
            .get()
            .forEach(rack -> byRack.computeIfAbsent(rack, key -> new ArrayList<>()).add(rack));
        List<String> byIndex = GroupedLayout.deal(byRack.values(), parity);
        for (int cells = 1; cells <= data; cells++) {
          List<String> group = new ArrayList<>(byIndex.subList(0, cells));
          group.addAll(byIndex.subList(data, data + parity));
          int racks = byRack.size();
          assertEquals((group.size() + racks - 1) / racks, Layouts.count(group).fullest());
          assertEquals(Math.min(racks, group.size()), Layouts.count(group).racks());
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"9, 3, 4+4+8+12+6+6", "14, 4, 10+10+5+5+5+8+7", "5, 2, 3+3+3+9+9+9"})
  void nodesOfUnevenRacksFillAlike(int blocks, int cap, String racks) {
    List<Integer> cluster = Layouts.parse(racks);
    int groups = 20_000;
    int[] written = new int[cluster.size()];
    for (int i = 0; i < groups; i++) {
      new GroupedLayout(blocks, cap)
          .complete(emptyMap(), Layouts.freeNodes(cluster, cluster), random)
          .get()
          .forEach(rack -> written[Integer.parseInt(rack)]++);
    }
    double fair = (double) groups * blocks / RackCounts.of(cluster).total();
    for (int rack = 0; rack < written.length; rack++) {
      assertEquals(fair, (double) written[rack] / cluster.get(rack), fair * 0.03);
    }
  }
}

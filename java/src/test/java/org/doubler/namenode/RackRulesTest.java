package org.doubler.namenode;

import static java.util.Collections.nCopies;
import static org.doubler.namenode.Layouts.largeRacks;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tries every layout of a policy's groups, on clusters of every number of large racks. */
class RackRulesTest {
  private static final int MOST_RACKS = 15;

  private static RackRules rules(int data, int parity, boolean grouping, int racks) {
    PolicyShape shape = Layouts.shape(data, parity);
    return new RackRules(
        new Policies(Collections.singletonList(shape)), grouping, () -> largeRacks(racks));
  }

  private static int racksWantedByHadoop(RackCounts group, int blocks, int racks) {
    return group.racks() >= Math.min(blocks, racks) ? 0 : blocks - group.racks();
  }

  private static int copiesNeeded(RackRules rules, List<Integer> layout, int blocks, int racks) {
    RackCounts group = RackCounts.of(layout);
    return rules.copiesNeeded(
        group,
        blocks,
        racksWantedByHadoop(group, blocks, racks),
        cap -> group.racks() * cap - group.totalUnder(cap));
  }

  /** The rack that takes one more block. {@code layout} has a count for every rack. */
  private static int target(RackOrder order, List<Integer> layout) {
    List<Integer> spare = nCopies(layout.size(), 1);
    List<String> racks = new ArrayList<>(Layouts.byRack(layout).keySet());
    return Integer.parseInt(
        order.choose(1, Layouts.byRack(layout), racks, Layouts.freeNodes(spare, spare)).get(0));
  }

  /** Those that fit on the racks, with a zero for each empty rack. */
  private static List<List<Integer>> layouts(int blocks, int most, int racks) {
    List<List<Integer>> layouts = Layouts.all(blocks, most);
    layouts.removeIf(layout -> layout.size() > racks);
    layouts.forEach(layout -> layout.addAll(nCopies(racks - layout.size(), 0)));
    return layouts;
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "3, 2", "6, 3", "10, 4", "4, 2", "5, 4"})
  void everyMendMakesProgressAndEndsSafeWhereItCan(int data, int parity) {
    for (int racks = 1; racks <= MOST_RACKS; racks++) {
      for (int blocks = parity + 1; blocks <= data + parity; blocks++) {
        for (boolean grouping : new boolean[] {false, true}) {
          RackRules rules = rules(data, parity, grouping, racks);
          for (List<Integer> layout : layouts(blocks, blocks, racks)) {
            assertMends(rules, layout, blocks, parity);
          }
        }
      }
    }
  }

  private static void assertMends(RackRules rules, List<Integer> layout, int blocks, int parity) {
    int racks = layout.size();
    boolean canBeSafe = racks * parity >= blocks;
    RackCounts before = RackCounts.of(layout);
    int needed = copiesNeeded(rules, layout, blocks, racks);
    if (racksWantedByHadoop(before, blocks, racks) == 0
        && (before.fullest() <= parity || !canBeSafe)) {
      assertEquals(0, needed, before::toString);
    }
    for (int moves = 0; needed > 0; moves++) {
      assertTrue(moves < blocks, before::toString);
      int source = layout.indexOf(Collections.max(layout));
      int target = target(rules.forMend(blocks), layout);
      layout.set(target, layout.get(target) + 1);
      // The NameNode refuses a copy that does not lower the number.
      assertTrue(copiesNeeded(rules, layout, blocks, racks) < needed, before::toString);
      layout.set(source, layout.get(source) - 1);
      needed = copiesNeeded(rules, layout, blocks, racks);
    }
    assertEquals(canBeSafe, Collections.max(layout) <= parity, before::toString);
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "3, 2", "6, 3", "10, 4", "4, 2", "5, 4", "13, 3", "9, 4"})
  void aGroupedRepairIsTheCheapestThatIsSafe(int data, int parity) {
    int blocks = data + parity;
    int fewest = (blocks + parity - 1) / parity;
    RackOrder order = RackOrder.together(blocks, parity, fewest);
    for (List<Integer> survivors : layouts(blocks - 1, parity, 16)) {
      int target = target(order, survivors);
      assertTrue(survivors.get(target) < parity, survivors::toString);
      for (int rack = 0; rack < survivors.size(); rack++) {
        assertTrue(
            survivors.get(rack) == parity
                || cost(survivors, target, data) <= cost(survivors, rack, data),
            survivors::toString);
      }
    }
  }

  /** The remote racks needed for {@code data} blocks, after the target's own. */
  private static int cost(List<Integer> largestFirst, int target, int data) {
    int found = largestFirst.get(target);
    int racks = 0;
    for (int rack = 0; found < data; rack++) {
      if (rack != target) {
        found += largestFirst.get(rack);
        racks++;
      }
    }
    return racks;
  }

  @ParameterizedTest
  @CsvSource({"3, 2", "6, 3", "10, 4", "4, 2", "5, 4"})
  void withoutGroupingNoRepairCostsAGroupRackTolerance(int data, int parity) {
    int blocks = data + parity;
    for (int racks = 1; racks <= MOST_RACKS; racks++) {
      RackRules rules = rules(data, parity, false, racks);
      for (List<Integer> before : layouts(blocks, parity, racks)) {
        for (int rack = 0; rack < racks && before.get(rack) > 0; rack++) {
          List<Integer> after = new ArrayList<>(before);
          after.set(rack, after.get(rack) - 1);
          int target = target(rules.forRepair(RackCounts.of(after), blocks), after);
          after.set(target, after.get(target) + 1);
          assertTrue(tolerance(after, parity) >= tolerance(before, parity), before::toString);
          assertTrue(Collections.max(after) <= Collections.max(before), before::toString);
        }
      }
    }
  }

  /** How many racks, whichever they are, the group can lose. */
  private static int tolerance(List<Integer> layout, int parity) {
    RackCounts counts = RackCounts.of(layout);
    return counts.fewestRacksFor(parity + 1, Integer.MAX_VALUE) - 1;
  }

  @ParameterizedTest
  @CsvSource({
    "3+3+3,             9, 0, 0",
    "3+3+2+1,           9, 0, 0",
    "3+3+2+1+1,         9, 0, 0", // A duplicate.
    "3+3+2,             9, 0, 0", // A loss, which is not this verdict's concern.
    "3+2+2+1+1,         9, 4, 0",
    "2+1+1+1+1+1+1+1,   9, 1, 0",
    "2+1+1+1+1+1+1+1,   8, 0, 0",
    "4+3+2,             3, 1, 1",
    "4+3+2,             5, 7, 7",
  })
  void verdictsOnRs63(String layout, int racks, int neededOff, int neededOn) {
    List<Integer> counts = Layouts.parse(layout);
    assertEquals(neededOff, copiesNeeded(rules(6, 3, false, racks), counts, 9, racks));
    assertEquals(neededOn, copiesNeeded(rules(6, 3, true, racks), counts, 9, racks));
  }
}

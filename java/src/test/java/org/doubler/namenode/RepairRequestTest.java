package org.doubler.namenode;

import static java.util.Collections.emptyMap;
import static java.util.Collections.nCopies;
import static org.doubler.namenode.Layouts.byRack;
import static org.doubler.namenode.Layouts.shape;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

class RepairRequestTest {
  private final Policies policies = Layouts.systemPolicies();

  private static RepairRequest request(long cells, int live, int wanted) {
    return new RepairRequest(
        cells * Layouts.CELL_BYTES, byRack(nCopies(live, 1)), emptyMap(), emptyMap(), wanted);
  }

  @Test
  void aLossInALongGroupOfASystemPolicyNeedsNoLookUp() {
    for (PolicyShape shape : policies.matching(any -> true)) {
      for (int lost = 1; lost <= shape.parityBlocks; lost++) {
        RepairRequest request = request(100, shape.fullBlocks() - lost, lost);
        if (shape.fullBlocks() - lost != 3) { // That is also a whole group of XOR-2-1.
          assertEquals(shape, request.policy(policies, Assertions::fail).get());
        }
      }
    }
  }

  @Test
  void everyGroupGetsItsOwnNumberOfBlocks() {
    for (PolicyShape shape : policies.matching(any -> true)) {
      for (long cells = 1; cells <= 11; cells++) {
        long bytes = cells * Layouts.CELL_BYTES;
        int blocks = shape.blocksFor(bytes);
        for (int lost = 0; lost <= shape.parityBlocks; lost++) {
          RepairRequest request = request(cells, blocks - lost, Math.max(1, lost));
          PolicyShape found = request.policy(policies, () -> Optional.of(shape)).get();
          assertEquals(blocks, found.blocksFor(bytes));
        }
      }
    }
  }

  @Test
  void aFileThatCannotBeThisGroupsIsNotBelieved() {
    Policies adjacent = Layouts.systemPolicies(shape(6, 2));
    assertFalse(request(100, 8, 1).policy(adjacent, () -> Optional.of(shape(10, 4))).isPresent());
    assertFalse(request(100, 8, 1).policy(adjacent, Optional::empty).isPresent());
  }

  private boolean waits(PolicyShape shape, String survivors, int lost, String busy) {
    RepairRequest request =
        new RepairRequest(1 << 20, byRack(Layouts.parse(survivors)), emptyMap(), emptyMap(), lost);
    RackRules rules = new RackRules(policies, true, () -> Layouts.largeRacks(5));
    int helpers = request.answer(shape, rules, blocks -> true).helpersToWaitFor;
    return request.costsMoreWithout(byRack(Layouts.parse(busy)), helpers, "0");
  }

  @Test
  void onlyASingleLossWaitsAndOnlyForHelpersThatSaveARack() {
    assertTrue(waits(shape(10, 4), "3+4+3+3", 1, "1"));
    assertTrue(waits(shape(10, 4), "3+4+3+3", 1, "3+1"));
    assertFalse(waits(shape(2, 1), "1+1", 1, "1"));
    assertFalse(waits(shape(10, 4), "3+4+3+3", 1, "0+0+1"));
    assertFalse(waits(shape(6, 3), "2+3+3", 1, "2"));
    assertFalse(waits(shape(10, 4), "3+4+3+2", 2, "1"));
  }

  @Test
  void aDuplicateThatHidesALossGetsATarget() {
    RackRules rules = new RackRules(policies, true, () -> Layouts.largeRacks(5));
    RepairRequest request =
        new RepairRequest(
            1 << 20, byRack(Layouts.parse("2+2+2+2")), byRack(nCopies(1, 1)), emptyMap(), 1);
    assertEquals(1, request.answer(shape(6, 3), rules, blocks -> true).targets);
  }
}

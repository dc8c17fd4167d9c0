package org.doubler.namenode;

import static org.doubler.namenode.Layouts.shape;
import static org.doubler.namenode.Layouts.systemPolicies;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoliciesTest {
  @ParameterizedTest
  @CsvSource({"2,1,1", "3,1,1", "4,2,3", "5,2,3", "6,3,3", "9,3,3", "10,4,4", "14,4,4", "15,1,1"})
  void capsOfANewCluster(int blocks, int cap, int enabledCap) {
    assertEquals(cap, systemPolicies().cap(blocks));
    assertEquals(enabledCap, systemPolicies().enabledCap(blocks));
  }

  @Test
  void noCapExceedsTheParityOfAnyGroupWithThatCount() {
    for (int data = 1; data < 16; data++) {
      for (int parity = 1; data + parity <= 16; parity++) {
        PolicyShape added = shape(data, parity);
        Policies policies = systemPolicies(added);
        for (long cells = 1; cells <= data + 1; cells++) {
          int blocks = added.blocksFor(cells * Layouts.CELL_BYTES);
          assertTrue(policies.cap(blocks) <= policies.enabledCap(blocks));
          assertTrue(policies.enabledCap(blocks) <= parity);
          assertTrue(policies.capDespiteDuplicates(blocks) <= policies.cap(blocks));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 4", "1024, 4", "1025, 5", "5120, 8", "5121, 9", "9223372036854775807, 9"})
  void aShortGroupHasABlockForEachCell(long bytes, int blocks) {
    assertEquals(blocks, shape(6, 3).blocksFor(bytes));
  }

  @ParameterizedTest
  @CsvSource({"9, 3", "12, 3", "14, 4", "18, 4", "7, 2"})
  void duplicatesDoNotRaiseTheCap(int replicas, int cap) {
    assertEquals(cap, systemPolicies().capDespiteDuplicates(replicas));
  }

  @Test
  void aWriteIsOfAnEnabledPolicyIfOneFits() {
    PolicyShape disabled = new PolicyShape(7, 2, Layouts.CELL_BYTES, false);
    assertEquals("6-3", systemPolicies(disabled).writing(9).get().toString());
    assertEquals("7-2", systemPolicies(shape(7, 2)).writing(9).get().toString());
    assertEquals("10-4", systemPolicies().writing(14).get().toString());
    assertFalse(systemPolicies().writing(8).isPresent());
  }
}

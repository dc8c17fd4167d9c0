package org.doubler.namenode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DuplicateRuleTest {
  /** Each copy is the number of blocks in its rack, under a cap of 3. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // copies | of the wrong storage type | grouping off | grouping on
        "4+3   | 0 | [4]    | [4]",
        "5+4+1 | 0 | [5]    | [5]",
        "3+1   | 0 | [3]    | [1]",
        "3+3   | 0 | [3, 3] | [3, 3]",
        "3+2   | 3 | [2]    | [2]",
        "3+2   | 2 | [3]    | [3]",
        "5+4   | 5 | [4]    | [4]",
        "4+3   | 4 | []     | []",
      })
  void choosesTheCopyToDelete(String text, int undeletable, String off, String on) {
    List<Integer> copies = Layouts.parse(text);
    assertEquals(off, worst(copies, undeletable, false));
    assertEquals(on, worst(copies, undeletable, true));
  }

  private static String worst(List<Integer> copies, int undeletable, boolean grouping) {
    return DuplicateRule.worst(copies, copy -> copy, copy -> copy != undeletable, 3, grouping)
        .toString();
  }
}

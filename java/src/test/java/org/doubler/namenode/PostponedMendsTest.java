package org.doubler.namenode;

import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.junit.jupiter.api.Test;

class PostponedMendsTest {
  private final PostponedMends postponed = new PostponedMends(2);
  private final DatanodeInfo leaving = nodes(99)[0];

  private static DatanodeInfo[] nodes(int... numbers) {
    return Arrays.stream(numbers)
        .mapToObj(n -> new DatanodeID("127.0.0.1", "node" + n, "node" + n, n, 0, 0, 0))
        .map(id -> new DatanodeInfo.DatanodeInfoBuilder().setNodeID(id).build())
        .toArray(DatanodeInfo[]::new);
  }

  @Test
  void onlyThatGroupWaitsAndOnlyForItsDecommission() {
    leaving.startDecommission();
    postponed.add(nodes(1, 2, 3), singletonList(leaving));
    assertTrue(postponed.has(nodes(3, 1, 2)));
    assertFalse(postponed.has(nodes(1, 2, 4)));
    leaving.setDecommissioned();
    assertFalse(postponed.has(nodes(1, 2, 3)));
  }

  @Test
  void whenThereAreTooManyToRememberAllWait() {
    leaving.startDecommission();
    for (int group = 1; group <= 3; group++) {
      postponed.add(nodes(group, 10), singletonList(leaving));
    }
    assertTrue(postponed.has(nodes(1, 10)));
    assertTrue(postponed.has(nodes(7, 8)));
    leaving.stopDecommission();
    assertFalse(postponed.has(nodes(7, 8)));
  }
}

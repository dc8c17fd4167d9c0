package org.doubler.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Collections;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.junit.jupiter.api.Test;

class SuspectsTest {
  private long nowMillis = 1000;
  private final Suspects suspects = new Suspects(() -> nowMillis);
  private final DatanodeInfo node =
      new DatanodeInfo.DatanodeInfoBuilder()
          .setNodeID(new DatanodeID("127.0.0.1", "h", "id", 1, 0, 0, 0))
          .build();

  @Test
  void aQuickFailureIsForgottenAtOnce() {
    suspects.failed(node, nowMillis - Suspects.SLOW.toMillis() + 1);
    assertFalse(suspects.contains(node));
  }

  @Test
  void aSlowFailureIsKeptForAWhile() {
    suspects.failed(node, nowMillis - Suspects.SLOW.toMillis());
    nowMillis += Suspects.REMEMBERED.toMillis() - 1;
    assertEquals(Collections.singletonList("id"), suspects.ids());
    nowMillis++;
    assertFalse(suspects.contains(node));
  }
}

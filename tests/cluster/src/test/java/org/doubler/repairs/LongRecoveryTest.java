package org.doubler.repairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * More blocks are lost than the NameNode schedules at once. Tasks then queue for the dead node's
 * neighbours, and Hadoop leaves those nodes out of the sources of later tasks.
 */
@Tag("slow")
class LongRecoveryTest {
  private static final int CELL = 64 << 10;
  private static final int GROUPS = 160;

  @Test
  void rs104OnFourRacksStaysAtTwoBlocksAcrossRacks() throws IOException {
    try (Lab lab =
        Lab.racks(4, 5)
            .set("dfs.namenode.fs-limits.min-block-size", CELL)
            .set("dfs.blocksize", CELL)
            .start()) {
      ErasureCodingPolicy policy = new ErasureCodingPolicy(new ECSchema("rs", 10, 4), CELL);
      lab.admin().addErasureCodingPolicies(new ErasureCodingPolicy[] {policy});
      lab.stripe("/", policy.getName());
      new Content("/file", GROUPS * 10L * CELL).writeTo(lab.client().connect());
      lab.awaitHealthy();

      Recovery recovery = Recovery.from(lab, lab.fullestNode()).assertLayered();
      assertTrue(recovery.lostBlocks() > 100);
      // Without waiting for them it is 2.4. A heartbeat at just the wrong moment can cost a few.
      assertEquals(2, recovery.crossRackBlocksPerLostBlock(), 0.2);
    }
  }
}

package org.doubler.acceptance;

import static org.doubler.acceptance.Policies.RS_6_3;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A repair's buffers do not grow with the block. */
@Tag("slow")
class RepairMemoryTest {
  private static final int BLOCK_BYTES = 64 << 20;
  private static final int BUFFER_LIMIT_BYTES = 16 << 20;

  /**
   * Besides the agent's own gauge, the JVM enforces the limit: direct memory is capped at it, and
   * the whole heap is smaller than a block.
   */
  @Test
  void aLargeBlockIsRebuiltInUnder16MiBOnEachNode() throws IOException {
    try (Lab lab =
        Lab.racksOfSizes(4, 3, 3)
            .set("dfs.blocksize", BLOCK_BYTES)
            .separateProcesses(
                "-XX:MaxDirectMemorySize=" + BUFFER_LIMIT_BYTES,
                "-Xmx48m",
                "-XX:+ExitOnOutOfMemoryError",
                // Else the web server that gives us the counters would reserve 4 MiB of the cap.
                "-Dio.netty.allocator.type=unpooled")
            .start()) {
      lab.write("/file", RS_6_3, 6L * BLOCK_BYTES);
      List<Replica> replicas = lab.groups("/").get(0).replicas();
      Node victim =
          replicas.stream().filter(replica -> replica.rack() == 1).findFirst().get().node();

      Recovery.from(lab, victim).assertLayered().assertCrossRackBlocksPerLostBlock(2);

      long gauge = lab.agentCounters().max("PeakRepairBufferBytes");
      long direct = 0;
      for (Node node : lab.runningNodes()) {
        String used = node.bean("java.nio:type=BufferPool,name=direct").get("MemoryUsed");
        direct = Math.max(direct, Long.parseLong(used));
      }
      System.out.printf("Memory: gauge %d, the JVM's direct buffers %d%n", gauge, direct);
      assertTrue(0 < gauge && gauge < BUFFER_LIMIT_BYTES, "the gauge reads " + gauge);
      Logs.assertNoDaemonWarned(lab);
    }
  }
}

package org.doubler.raid.life;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("campaign")
class StripSizesTest {
  private static final int BLOCK = 16 << 20;

  @ParameterizedTest
  @ValueSource(strings = {"1k", "16m"})
  void theSmallestAndTheLargestStripAreEncodedReadAndRepaired(String strip) throws IOException {
    RaidPolicy policy = RaidPolicy.of("/cold", "DRC(6,4,3)").strip(strip).onCommand();
    try (Lab lab = Lab.racks(3, 3).set("dfs.blocksize", BLOCK).policies(policy).start()) {
      Content file = lab.raid().write("/cold/a", 4L * BLOCK);
      lab.raid().encode("/cold");
      Node holder = lab.raid().stripes().get(0).member(0).node();
      lab.kill(holder);
      file.verify(lab.client().connect());
      assertTrue(lab.agentCounters().total("RaidDegradedReads") > 0);

      lab.declareDead(holder);
      lab.raid().awaitHealthy();
      file.verify(lab.admin());
      assertEquals(0, lab.agentCounters().total("RaidTaskFailures"));
    }
  }
}

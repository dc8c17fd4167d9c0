package org.doubler.acceptance;

import static java.util.Arrays.asList;
import static java.util.Collections.singleton;
import static org.doubler.acceptance.Policies.RS_6_3;
import static org.doubler.acceptance.Policies.RS_6_3_GROUP_BYTES;
import static org.doubler.lab.Lab.CELL_BYTES;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The death of a rack, and a death that the NameNode must notice by itself. */
@Tag("slow")
class DeathTest {
  @Test
  void aWholeRackDiesAndNothingIsLost() throws Exception {
    // Five in a rack, so that two racks have room for all nine blocks.
    try (Lab lab = Lab.racks(3, 5).start()) {
      List<Content> files =
          asList(
              lab.write("/full", RS_6_3, 3 * RS_6_3_GROUP_BYTES),
              lab.write("/short", RS_6_3, 2 * CELL_BYTES + 1),
              lab.write("/tiny", RS_6_3, 1));
      lab.awaitPlaced();
      lab.kill(lab.rack(1));
      for (Content file : files) {
        file.verify(lab.client().inRack(2).connect());
      }

      lab.restart(lab.rack(1));
      Recovery.from(lab, lab.rack(1)).assertLayered();

      for (Content file : files) {
        assertTrue(HadoopTools.verifyEc(lab, file.path()));
        file.verify(lab.admin());
      }
    }
  }

  @Test
  void aNodeWhoseHeartbeatsStopIsRecovered() throws IOException {
    try (Lab lab = Lab.racks(3, 4).heartbeatsExpireAfter(Duration.ofSeconds(15)).start()) {
      lab.write("/file", RS_6_3, 2 * RS_6_3_GROUP_BYTES);
      Node victim = lab.fullestNode();
      Recovery recovery = new Recovery(lab, singleton(victim));
      lab.kill(victim);
      recovery.await().assertLayered().assertCrossRackBlocksPerLostBlock(2);
    }
  }
}

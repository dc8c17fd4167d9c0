package org.doubler.acceptance;

import static java.util.Arrays.asList;
import static org.doubler.acceptance.Policies.RS_6_3;
import static org.doubler.acceptance.Policies.RS_6_3_GROUP_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** RS-6-3 on five racks of stock processes: what grouping gains. */
@Tag("slow")
class FiveRacksTest {
  private static Lab lab;

  @BeforeAll
  static void start() throws IOException {
    lab = Lab.racks(5, 4).separateProcesses().start();
  }

  @AfterAll
  static void stop() throws IOException {
    lab.close();
  }

  @Test
  void asHadoopPlacesItThreeBlocksCrossRacks() throws Exception {
    assertRecovery(false, asList(2, 2, 2, 2, 1), 3);
  }

  @Test
  void withGroupingTwoBlocksCrossRacks() throws Exception {
    assertRecovery(true, asList(3, 3, 3), 2);
  }

  private static void assertRecovery(boolean grouping, List<Integer> shape, int blocks)
      throws Exception {
    lab.reset();
    lab.nameNode().set("dfs.doubler.striped.grouping", grouping);
    lab.restartNameNode();
    Content file = lab.write("/file", RS_6_3, 8 * RS_6_3_GROUP_BYTES);
    lab.groups("/").forEach(group -> assertEquals(shape, group.shape(), group.toString()));

    Recovery.from(lab, lab.fullestNode()).assertLayered().assertCrossRackBlocksPerLostBlock(blocks);

    assertTrue(HadoopTools.verifyEc(lab, "/file"));
    file.verify(lab.admin());
    Logs.assertNoDaemonWarned(lab);
  }
}

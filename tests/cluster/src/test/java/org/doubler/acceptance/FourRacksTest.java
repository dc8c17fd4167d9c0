package org.doubler.acceptance;

import static java.util.Arrays.asList;
import static org.doubler.acceptance.Policies.RS_10_4;
import static org.doubler.acceptance.Policies.RS_10_4_GROUP_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** RS-10-4 on four racks of four stock processes. */
@Tag("slow")
class FourRacksTest {
  /**
   * A group lies 4+4+3+3. A block from a rack of three is rebuilt there, from 2+4+4. A rack of four
   * has no spare node, so its block goes to a rack of three, and is rebuilt from 3+4+3.
   */
  @Test
  void aNodeRecoversWithTwoBlocksAcrossRacksFromEitherKindOfRack() throws Exception {
    try (Lab lab = Lab.racks(4, 4).separateProcesses().start()) {
      List<Content> files = new ArrayList<>();
      do {
        files.add(lab.write("/file" + files.size(), RS_10_4, 2 * RS_10_4_GROUP_BYTES));
        lab.groups("/").forEach(group -> assertEquals(asList(4, 4, 3, 3), group.shape()));
      } while (!nodeInBothKindsOfRack(lab).isPresent());

      Recovery.from(lab, nodeInBothKindsOfRack(lab).get())
          .assertLayered()
          .assertCrossRackBlocksPerLostBlock(2);

      for (Content file : files) {
        assertTrue(HadoopTools.verifyEc(lab, file.path()));
        file.verify(lab.admin());
      }
      Logs.assertNoDaemonWarned(lab);
    }
  }

  private static Optional<Node> nodeInBothKindsOfRack(Lab lab) throws IOException {
    List<BlockGroup> groups = lab.groups("/");
    return lab.nodes().stream()
        .filter(
            node ->
                groups.stream()
                        .filter(group -> group.replicaOn(node).isPresent())
                        .map(group -> group.blocksByRack().get(node.rack()))
                        .distinct()
                        .count()
                    == 2)
        .findFirst();
  }
}

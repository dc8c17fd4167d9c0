package org.doubler.acceptance;

import static java.util.Collections.emptyList;
import static java.util.Collections.singleton;
import static org.doubler.acceptance.Policies.RS_3_2;
import static org.doubler.acceptance.Policies.RS_3_2_GROUP_BYTES;
import static org.doubler.lab.Lab.CELL_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Log;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Test;

/** The jar and the settings are everywhere, but {@code libdoubler.so} is nowhere. */
class MissingLibraryTest {
  @Test
  void hdfsStartsWarnsOnceAndRepairs() throws Exception {
    try (Lab lab = Lab.racks(3, 2).install(Install.WITHOUT_LIBRARY).separateProcesses().start()) {
      lab.stripe("/striped", RS_3_2);
      Content file = new Content("/striped/file", 6 * RS_3_2_GROUP_BYTES);
      Client client = lab.client().install(Install.WITHOUT_LIBRARY);
      assertOneWarning(client.run(ClientProgram.class, "write", file.path(), "" + file.length()));
      lab.awaitSettled();

      Node victim = lab.groups("/").get(0).replica(0).node();
      Recovery recovery = new Recovery(lab, singleton(victim));
      lab.kill(victim);
      client.inRack(victim.rack());
      assertOneWarning(client.run(ClientProgram.class, "read", file.path(), "0", "" + CELL_BYTES));
      lab.declareDead(victim);
      recovery.await();

      assertEquals(0, recovery.agents().total("LayeredRepairs"));
      assertTrue(HadoopTools.verifyEc(lab, file.path()));
      file.verify(lab.admin());
      for (Node node : lab.nodes()) {
        assertOneWarning(node.log());
      }
      assertEquals(emptyList(), lab.nameNode().log().doublerWarnings(), "it needs no library");
    }
  }

  private static void assertOneWarning(Log log) {
    Logs.assertWarnedOnceOf(log, "libdoubler.so");
    assertEquals(1, log.doublerWarnings().size(), log.toString());
  }
}

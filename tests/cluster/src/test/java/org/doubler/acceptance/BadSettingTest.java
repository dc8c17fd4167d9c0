package org.doubler.acceptance;

import static java.util.Collections.singleton;
import static org.doubler.acceptance.Policies.RS_3_2;
import static org.doubler.acceptance.Policies.RS_3_2_GROUP_BYTES;
import static org.doubler.lab.Lab.CELL_BYTES;

import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Log;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Test;

/** Every setting is wrong at once, and one is misspelt. */
class BadSettingTest {
  private static final String GROUPING = "dfs.doubler.striped.grouping";
  private static final String TIMEOUT = "dfs.doubler.timeout";
  private static final String CLIENT_RACK = "dfs.doubler.client.rack";
  private static final String MISSPELT = "dfs.doubler.striped.gruoping";

  @Test
  void nothingStopsAndEachMessageNamesKeyValueAndWhatIsAllowed() throws Exception {
    try (Lab lab =
        Lab.racksOfSizes(3, 2, 2)
            .set(GROUPING, "perhaps")
            .set(TIMEOUT, "-5 fortnights")
            .set(MISSPELT, "true")
            .separateProcesses()
            .start()) {
      Content file = lab.write("/file", RS_3_2, 4 * RS_3_2_GROUP_BYTES);
      Node victim = lab.groups("/").get(0).replica(0).node();
      Recovery recovery = new Recovery(lab, singleton(victim));
      lab.kill(victim);
      Log client =
          lab.client()
              .set(CLIENT_RACK, "/")
              .run(ClientProgram.class, "read", file.path(), "0", "" + CELL_BYTES);
      lab.declareDead(victim);
      recovery.await().assertLayered();
      file.verify(lab.admin());

      Logs.assertWarnedOnceOf(lab.nameNode().log(), GROUPING + " is", "perhaps", "true or false");
      Logs.assertWarnedOnceOf(lab.nameNode().log(), MISSPELT, "\"true\"", GROUPING);
      for (Node node : lab.nodes()) {
        Logs.assertWarnedOnceOf(node.log(), TIMEOUT + " is", "-5 fortnights", "from 1s to 1h");
      }
      Logs.assertWarnedOnceOf(client, CLIENT_RACK + " is", "\"/\"", "such as /rack1");
    }
  }
}

package org.doubler.security;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.RaidPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;

/** Who is refused what, on a cluster with block tokens. The groups of cases share one lab. */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GuardsTest {
  static final int BLOCK = 64 << 10;

  private final Lab lab =
      BlockKeys.reachableIn(Lab.racks(3, 2))
          .set("dfs.heartbeat.interval", "250ms")
          .set(
              "dfs.namenode.inode.attributes.provider.class",
              CommandCases.OutsideOwners.class.getName())
          .blockBytes(BLOCK)
          .policies(RaidPolicy.of("/cold", "DRC(6,4,3)").strip("16k").onCommand())
          .start();

  private final List<LocatedBlock> members;

  GuardsTest() throws IOException {
    lab.raid().write("/cold/stripe", 4 * BLOCK);
    lab.raid().encode("/cold/stripe");
    lab.raid().awaitSettled();
    members = lab.admin().getClient().getLocatedBlocks("/cold/stripe", 0).getLocatedBlocks();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  @Nested
  class Tokens extends TokenCases {
    Tokens() {
      super(lab, members);
    }
  }

  @Nested
  class Passes extends PassCases {
    Passes() throws IOException {
      super(lab, members);
    }
  }

  @Nested
  class Commands extends CommandCases {
    Commands() {
      super(lab);
    }
  }
}

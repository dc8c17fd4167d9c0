package org.doubler.lab;

import static org.doubler.lab.Lab.BLOCK_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.junit.jupiter.api.Test;

/** Checks the RAID layout's judge against stock Hadoop, and that it can say no. */
class CensusTest {
  @Test
  void seesWhatStockHadoopStores() throws IOException {
    try (Lab lab = Lab.racks(3, 1).install(Install.ABSENT).set("dfs.replication", 2).start()) {
      Raid raid = lab.raid();
      assertThrows(AccessControlException.class, () -> raid.write(lab.client().as("ann"), "/a", 1));
      Content file = raid.write("/folder/file", BLOCK_BYTES).appendTo(lab.admin(), 5);
      raid.awaitReplicated("/folder");
      raid.awaitNoLitter();
      file.verify(lab.admin());
      assertEquals(2 * file.length(), raid.census().diskBytes());
      assertSays("is in 0 stripes", raid.census().notEncoded("/folder"));

      Replica replica = raid.blocks(file.path()).get(0).replicas().get(0);
      java.nio.file.Path pool =
          replica.node().dataFolder().resolve("current/" + replica.block().getBlockPoolId());
      java.nio.file.Path link =
          Files.createDirectories(pool.resolve("doubler/00")).resolve("1_2_3");
      Files.createLink(link, replica.blockFile());
      assertEquals(2 * file.length(), raid.census().diskBytes());
      assertSays("no stripe needs the link", raid.census().litter());
      Files.delete(link);

      lab.decommission(replica.node());
      lab.awaitDecommissioned(replica.node());
      assertFalse(raid.blocks(file.path()).get(0).nodes().contains(replica.node()));
      lab.kill(raid.blocks(file.path()).get(0).nodes().get(0));
      assertSays("on a dead node", raid.census().damage());

      lab.admin().allowSnapshot(new Path("/folder"));
      lab.admin().createSnapshot(new Path("/folder"), "old");
      assertEquals(2, raid.blocks("/folder/.snapshot/old").size());
      lab.reset();
      raid.awaitNoLitter();
      assertEquals(0, raid.census().diskBytes());
    }
  }

  private static void assertSays(String expected, Optional<String> finding) {
    assertTrue(finding.orElse("").contains(expected), finding.toString());
  }
}

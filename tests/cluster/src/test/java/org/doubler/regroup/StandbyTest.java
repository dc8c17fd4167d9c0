package org.doubler.regroup;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;
import org.doubler.lab.Content;
import org.doubler.lab.Daemon;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code regroup} under high availability, where the standby's policy matters too. */
@Tag("slow")
class StandbyTest {
  @Test
  void everyNameNodeMustKeepGroupsGrouped(@TempDir java.nio.file.Path folder) throws IOException {
    try (Lab lab =
        Lab.racksOfSizes(2, 2, 1, 1)
            .nameservices(2)
            .set("dfs.doubler.striped.grouping", true)
            .start()) {
      Nameservice service = lab.nameservices().get(0);
      // A NameNode that has become active deletes nothing until the nodes have reported again.
      lab.restart(lab.nodes());
      Content file = lab.write("/a", "RS-3-2-1024k", 3 * Lab.CELL_BYTES);
      Shell shell = new Shell(lab.client(), folder);
      shell.run(0, "regroup " + service.uri() + "/a --flat").says("Moved 1 block");
      assertEquals(asList(2, 1, 1, 1), lab.groups("/a").get(0).shape());

      Daemon standby = service.standby();
      standby.set(
          "dfs.block.placement.ec.classname",
          BlockPlacementPolicyRackFaultTolerant.class.getName());
      service.restart(standby);
      shell.refuses("regroup /a", "lacks this release's placement policy");

      service.kill(standby);
      shell.run(0, "regroup /a").says("cannot ask the NameNode").says("Moved 1 block");
      assertEquals(asList(2, 2, 1), lab.groups("/a").get(0).shape());
      file.verify(lab.admin());
    }
  }
}

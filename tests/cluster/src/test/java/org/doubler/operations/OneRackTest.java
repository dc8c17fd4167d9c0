package org.doubler.operations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Collections;
import org.doubler.acceptance.Recovery;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest.Action;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No topology at all, as on most small clusters. */
@Tag("slow")
class OneRackTest extends BothLayouts {
  OneRackTest() throws IOException {
    super(
        Lab.racks(1, 7)
            .set(
                "net.topology.node.switch.mapping.impl", "org.apache.hadoop.net.ScriptBasedMapping")
            .set("dfs.doubler.striped.grouping", true),
        4,
        2);
  }

  @Test
  void stripedFilesAreWrittenReadDegradedAndRepaired() throws IOException {
    Content file = striped(3);
    Recovery recovery = new Recovery(lab, Collections.singleton(group().replica(0).node()));
    Node victim = group().replica(0).node();

    lab.kill(victim);
    file.verifyRange(lab.client().connect(), 5, CELL);
    lab.declareDead(victim);

    assertEquals(0, recovery.await().assertLayered().agents().total("CrossRackBytes"));
    assertTrue(
        HadoopCommands.fsck(lab, "/")
            .matches("(?s).*Unsatisfactory placement block groups:\\s+0 .*"));
    verify(file);
  }

  @Test
  void aRaidPolicyIsRefusedWithTheReasonAndItsFilesKeepTheirReplicas() throws IOException {
    Content file = raid.write("/cold/file", 4L * BLOCK);

    FileReport report = lab.client().command(Action.RAID, file.path()).get(0);

    assertEquals(FileReport.Progress.FAILED, report.progress());
    assertTrue(report.reason().contains("needs 3 racks"), report.reason());
    raid.awaitReplicated(file.path());
  }
}

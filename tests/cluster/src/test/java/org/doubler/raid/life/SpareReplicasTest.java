package org.doubler.raid.life;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.lab.Content;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Stripes whose members still have all their replicas. */
@Tag("slow")
class SpareReplicasTest extends HastenedRaidLab {
  SpareReplicasTest() throws IOException {}

  @Test
  void verifyReadsTheLinkedCopyAndNotANearerOne() throws IOException {
    Content file = raid.write("/cold/a", 3L * STRIPE);
    fs.allowSnapshot(new Path("/cold"));
    fs.createSnapshot(new Path("/cold"), "holds the replicas");
    lab.client().command(FilesRequest.Action.RAID, file.path());
    // The check runs beside the parity.
    StripeMember member =
        raid.stripes(file.path()).stream()
            .flatMap(
                stripe ->
                    stripe.data().stream().filter(data -> hasReplicaBesideParity(stripe, data)))
            .findFirst()
            .get();
    for (Replica replica : member.block().replicas()) {
      if (member.linkNodes().contains(replica.node())) {
        replica.corrupt(BLOCK / 2);
      }
    }

    FileReport report = lab.client().command(FilesRequest.Action.VERIFY, file.path()).get(0);

    assertEquals(FileReport.Progress.FAILED, report.progress());
  }

  private static boolean hasReplicaBesideParity(RaidStripe stripe, StripeMember data) {
    int rack = stripe.parity().get(0).node().rack();
    return data.replicaNodes().stream().anyMatch(node -> node.rack() == rack);
  }
}

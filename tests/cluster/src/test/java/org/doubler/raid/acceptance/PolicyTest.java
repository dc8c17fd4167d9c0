package org.doubler.raid.acceptance;

import static java.util.Collections.singleton;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Optional;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest.Action;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.junit.jupiter.api.Test;

/** Policies come from the NameNode's files while it runs, and a change strands nothing. */
class PolicyTest {
  private static final int BLOCK = 64 << 10;
  private static final int LENGTH = 12 * BLOCK;

  @Test
  void policiesChangeWithoutARestart() throws IOException {
    RaidPolicy old = RaidPolicy.of("/cold", "DRC(6,4,3)");
    try (Lab lab = Lab.racks(3, 3).blockBytes(BLOCK).policies(old).start()) {
      Content early = lab.raid().write("/cold/early", LENGTH);
      Content waiting = lab.raid().write("/later/file", LENGTH);
      Content sibling = lab.raid().write("/colder/file", LENGTH);
      assertEncodedAs("DRC(6,4,3)", lab, early);
      assertEquals(Optional.empty(), lab.raid().census().notReplicated(waiting.path()));

      lab.raid()
          .setPolicies(
              RaidPolicy.of("/cold", "msr(6, 3, 3)"),
              RaidPolicy.of("/cold/deep", "RS(6,4,3)"),
              RaidPolicy.of("/cold/wide", "DRC(12,8,4)"),
              RaidPolicy.of("/later", "DRC(6,3,3)"));
      assertEncodedAs("DRC(6,3,3)", lab, waiting);
      Content wide = lab.raid().write("/cold/wide/file", LENGTH);
      Content late = lab.raid().write("/cold/late", LENGTH);
      Content deep = lab.raid().write("/cold/deep/file", LENGTH);
      assertEncodedAs("MSR(6,3,3)", lab, late);
      assertEncodedAs("RS(6,4,3)", lab, deep);

      FileReport refused = lab.client().command(Action.RAID, wide.path()).get(0);
      assertEquals(FileReport.Progress.FAILED, refused.progress());
      assertTrue(refused.reason().contains("rack"), refused.reason());
      lab.raid().awaitSettled();
      assertEquals(Optional.empty(), lab.raid().census().notReplicated(wide.path()));
      assertEquals(Optional.empty(), lab.raid().census().notReplicated(sibling.path()));

      Node victim = lab.raid().blocks(early.path()).get(0).replica().node();
      NodeLoss loss = new NodeLoss(lab, singleton(victim));
      early.verify(lab.client().connect());
      lab.declareDead(victim);
      loss.awaitRebuilt();
      assertEncodedAs("DRC(6,4,3)", lab, early);
    }
  }

  private static void assertEncodedAs(String code, Lab lab, Content file) throws IOException {
    lab.raid().awaitEncoded(file.path());
    assertEquals(
        singleton(code),
        lab.raid().stripes(file.path()).stream().map(RaidStripe::code).collect(toSet()));
    file.verify(lab.admin());
  }
}

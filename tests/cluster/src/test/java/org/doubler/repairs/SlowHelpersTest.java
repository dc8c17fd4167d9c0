package org.doubler.repairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.doubler.model.Step;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The timeout is an hour, so whatever ends here has not waited for it. Each lab forgets its slow
 * nodes.
 */
@Tag("slow")
@Timeout(170)
class SlowHelpersTest {
  private static final int STRIP = 256 << 10;
  private static final int RAID_BLOCK = 4 * STRIP;

  private static LabBuilder hurried() {
    return Lab.racks(3, 4).set("dfs.doubler.timeout", "1h").set("dfs.doubler.stall", "2s");
  }

  /** Stalls the node that is sending when so much has reached the reader, and no other. */
  private static Fault freezeWhoeverServes(Lab lab, Host reader, long afterBytes) {
    AtomicReference<Host> last = new AtomicReference<>();
    AtomicReference<Fault> stall = new AtomicReference<>();
    stall.set(
        lab.network()
            .stall(
                (from, to) ->
                    to.equals(reader)
                        && from.equals(
                            last.updateAndGet(before -> stall.get().hasStruck() ? before : from)),
                afterBytes));
    return stall.get();
  }

  @Test
  void aStripedRepairGoesOnFromWhereAHelperStalled() throws IOException {
    try (Lab lab = hurried().start()) {
      lab.write("/file", SharedLab.RS_6_3, SharedLab.GROUP);
      BlockGroup group = lab.groups("/file").get(0);
      Step relayer = SharedLab.relayOf(SharedLab.decodeOfBlock0(group)).step();
      Host helper = group.replica(relayer.inputs().get(1).block()).node().host();
      Fault stall = lab.network().stall((from, to) -> from.equals(helper), Lab.BLOCK_BYTES - STRIP);

      Recovery recovery = Recovery.from(lab, group.replica(0).node()).assertLayered();
      assertTrue(stall.hasStruck());
      // Starting again would fetch the first six strips of both sums twice.
      assertTrue(
          recovery.agents().total("CrossRackBytes") <= 2 * Lab.BLOCK_BYTES + 2 * STRIP,
          recovery.toString());
    }
  }

  @Test
  void aStripedReadDoesWithoutAStalledHelper() throws IOException {
    try (Lab lab = hurried().start()) {
      Content file = lab.write("/file", SharedLab.RS_6_3, SharedLab.GROUP);
      BlockGroup group = lab.groups("/file").get(0);
      Node lost = group.replica(0).node();
      Host neighbour =
          group.replicas().stream()
              .filter(replica -> replica.rack() == lost.rack() && replica.index() > 0)
              .findFirst()
              .get()
              .node()
              .host();
      lab.kill(lost);
      Fault stall = lab.network().stall((from, to) -> from.equals(neighbour), STRIP);
      Counters before = lab.agentCounters();
      file.verifyRange(
          lab.client().inRack(lost.rack()).set("dfs.client.socket-timeout", 3_600_000).connect(),
          0,
          Lab.CELL_BYTES);
      assertTrue(stall.hasStruck());
      assertTrue(lab.agentCounters().since(before).total("StepsServed") > 2, "two plans ran");
    }
  }

  @Test
  void aRaidReadLeavesAStalledAgentAndARepairAStalledHelper() throws IOException {
    try (Lab lab =
        hurried()
            .blockBytes(RAID_BLOCK)
            .policies(RaidPolicy.of("/cold", "DRC(9,6,3)").onCommand())
            .start()) {
      Content file = lab.raid().write("/cold/a", 6 * RAID_BLOCK);
      lab.raid().encode("/cold");
      lab.raid().awaitSettled();
      RaidStripe stripe = lab.raid().stripes().get(0);
      Node lost = lab.raid().blocks(file.path()).get(0).replica().node();
      lab.kill(lost);

      Host reader = Host.clientIn(lost.rack());
      Fault frozenAgent = freezeWhoeverServes(lab, reader, 2 * STRIP);
      Counters before = lab.agentCounters();
      file.verifyRange(lab.client().inRack(lost.rack()).connect(), 0, RAID_BLOCK);
      assertTrue(frozenAgent.hasStruck());
      assertEquals(2, lab.agentCounters().since(before).total("RaidDegradedReads"));
      frozenAgent.release();

      Host helper =
          stripe.nodes().stream()
              .filter(node -> node.rack() != lost.rack())
              .findFirst()
              .get()
              .host();
      Fault frozenHelper = lab.network().stall((from, to) -> from.equals(helper), STRIP / 2);
      lab.declareDead(lost);
      lab.raid().awaitHealthy();
      assertTrue(frozenHelper.hasStruck());
      frozenHelper.release();
      assertEquals(0, lab.agentCounters().since(before).total("RaidTaskFailures"));
      file.verify(lab.admin());
    }
  }
}

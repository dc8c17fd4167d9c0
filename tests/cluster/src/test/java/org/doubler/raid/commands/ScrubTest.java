package org.doubler.raid.commands;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Lab;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Wrong bytes under valid CRCs: {@code scrub} in both layouts, and the check of striped repairs.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ScrubTest {
  private static final String RS_6_3 = "RS-6-3-1024k";
  private static final int STRIPE = 6 * Lab.BLOCK_BYTES;

  private final Lab lab =
      Lab.racks(3, 4)
          .set("dfs.heartbeat.interval", "250ms")
          .set("dfs.doubler.striped.check", true)
          .set("dfs.namenode.reconstruction.pending.timeout-sec", 5)
          .policies(RaidPolicy.of("/cold", "DRC(9,6,3)").onCommand())
          .start();
  private String siteFile;

  ScrubTest() throws IOException {}

  @BeforeAll
  void writeSettings(@TempDir Path folder) throws IOException {
    siteFile = folder.resolve("site.xml").toString();
    try (OutputStream out = Files.newOutputStream(Paths.get(siteFile))) {
      lab.client().inRack(1).configuration().writeXml(out);
    }
  }

  @AfterEach
  void reset() throws IOException {
    lab.reset();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  private Run run(String... words) throws IOException {
    return new Run(lab.client(), siteFile, words).now();
  }

  private BlockGroup groupOf(Content file) throws IOException {
    lab.awaitPlaced();
    return lab.groups(file.path()).get(0);
  }

  private Content encoded(String path, long length) throws IOException {
    Content file = lab.raid().write(path, length);
    lab.raid().encode(path);
    lab.raid().awaitSettled();
    return file;
  }

  @Test
  void soundStripesAreProvedWithUnderOnePercentOfTheirBytes() throws IOException {
    groupOf(lab.write("/striped/a", RS_6_3, STRIPE));
    encoded("/cold/a", STRIPE);
    for (String folder : new String[] {"/striped", "/cold"}) {
      Traffic before = lab.network().traffic();
      run("scrub", folder).exits(0).says("Scrubbed: 1 file");
      long moved = lab.network().traffic().since(before).crossRackBytes();
      System.out.println("Scrubbing " + folder + " moved " + moved + " bytes across racks");
      assertTrue(0 < moved && moved < STRIPE / 100, folder + " moved " + moved);
    }
  }

  @Test
  void aWrongStripedBlockIsNamedAndRebuiltOnlyWhenAsked() throws IOException {
    Content file = lab.write("/striped/a", RS_6_3, STRIPE + Lab.CELL_BYTES + 1);
    lab.awaitPlaced();
    Replica data = lab.groups(file.path()).get(1).replica(1);
    Replica parity = groupOf(file).replica(7);
    data.falsify(0);
    parity.falsify(Lab.BLOCK_BYTES - 1);

    for (int time = 0; time < 2; time++) {
      run("scrub", "/striped")
          .exits(4)
          .says("block 1 (" + data.block().getBlockName())
          .says("block 7 (" + parity.block().getBlockName());
    }
    new Run(lab.client().as("mallory"), siteFile, "scrub", "/striped", "--mend")
        .now()
        .exits(1)
        .says("only its owner");
    Counters before = lab.agentCounters();
    run("scrub", "/striped", "--mend").exits(4).says("will be rebuilt");
    Await.until("two repairs", () -> lab.agentCounters().since(before).total("BlocksRebuilt") >= 2);
    lab.awaitSettled();
    run("scrub", "/striped").exits(0);
    file.verify(lab.admin());
  }

  @Test
  void aWrongRaidBlockIsNamedAndRebuiltAndOnlyItIsFetched() throws IOException {
    Content file = encoded("/cold/a", STRIPE - 1000);
    Replica wrong = lab.raid().stripes().get(0).member(4).replica();
    wrong.falsify(12_345);
    Counters before = lab.agentCounters();
    run("scrub", "/cold").exits(4).says(wrong.block().getLocalBlock() + " on");
    Await.until(
        "its repair", () -> lab.agentCounters().since(before).total("RaidBlocksRebuilt") == 1);
    lab.raid().awaitSettled();
    assertTrue(lab.agentCounters().since(before).total("CrossRackBytes") < 4 * Lab.BLOCK_BYTES);
    run("scrub", "/cold").exits(0);
    file.verify(lab.admin());
  }

  @Test
  @Tag("slow")
  void whatCannotBeProvedIsSaid() throws IOException {
    groupOf(lab.write("/xor/a", "XOR-2-1-1024k", 1_500_000)).replica(0).falsify(7);
    run("scrub", "/xor", "--mend").exits(4).says("too few are to spare to say which is wrong");

    lab.stripe("/other", RS_6_3);
    lab.write("/other/empty", RS_6_3, 0);
    lab.raid().write("/plain", 10);
    try (OutputStream open = lab.admin().create(new org.apache.hadoop.fs.Path("/other/open"))) {
      open.write(1);
      run("scrub", "/other", "/plain").exits(0).says("open for writing").says("it is not encoded");
    }

    BlockGroup group = groupOf(lab.write("/striped/a", RS_6_3, STRIPE));
    Host silent = group.replica(3).node().host();
    group.replica(0).falsify(5);
    Fault cut = lab.network().cut((from, to) -> from.equals(silent), 0);
    run("scrub", "/striped", "--mend").exits(4).says("is kept until all can be read");
    cut.release();
    group.replica(0).falsify(5);
    run("scrub", "/striped").exits(0);
    group.replica(8).corrupt(5);
    run("scrub", "/striped").exits(4).says("block 8 (").says("cannot be read");
    lab.awaitSettled();
    lab.network().cut((from, to) -> from.rack() != 1, 0);
    run("scrub", "/striped").exits(3).says("is lost");
  }

  @Test
  void aCheckedRepairCostsNoMoreAndDoesNotSpreadALie() throws IOException {
    Content file = lab.write("/striped/a", RS_6_3, STRIPE);
    Recovery sound =
        Recovery.from(lab, groupOf(file).replica(0).node())
            .assertLayered()
            .assertCrossRackBlocksPerLostBlock(2);
    assertEquals(1, sound.agents().total("CheckedRepairs"));

    // Every plan reads the target's neighbours.
    BlockGroup group = groupOf(file);
    int rack = group.replica(0).rack() % 3 + 1;
    List<Replica> mates =
        group.replicas().stream().filter(replica -> replica.rack() == rack).collect(toList());
    mates.get(1).falsify(99);
    Counters before = lab.agentCounters();
    lab.lose(mates.get(0).node());
    lab.awaitSettled();
    assertTrue(
        lab.groups(file.path()).get(0).replica(mates.get(0).index()).isIdenticalTo(mates.get(0)));
    Await.until("the count", () -> lab.agentCounters().since(before).total("WrongSurvivors") == 1);
    assertEquals(0, lab.agentCounters().since(before).total("Fallbacks"));
  }

  @Test
  @Tag("slow")
  void aLieThatCannotBePlacedStopsHadoopsRepairToo() throws IOException {
    Content file = lab.write("/striped/a", "RS-3-2-1024k", STRIPE / 2);
    BlockGroup group = groupOf(file);
    group.replica(1).falsify(99);
    Counters before = lab.agentCounters();
    lab.lose(group.replica(0).node());
    Await.until("a refusal", () -> lab.agentCounters().since(before).total("RefusedRepairs") > 0);
    assertFalse(lab.groups(file.path()).get(0).isWhole());
    assertEquals(0, lab.agentCounters().since(before).total("Fallbacks"));

    group.replica(1).falsify(99);
    lab.awaitSettled();
    file.verify(lab.admin());
  }
}

package org.doubler.raid.acceptance;

import static java.util.Collections.singleton;
import static org.doubler.lab.Lab.BLOCK_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.lab.Content;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Traffic;
import org.doubler.raid.CodeName;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What crosses racks for each block lost, on the wire between stock processes. */
class RaidTrafficTest {
  private static final int STRIPES = 3;
  private static final double TOLERANCE = 0.05;
  private static final List<String> CODES =
      Arrays.asList(
          "DRC(9,6,3)", "DRC(9,5,3)", "DRC(6,4,3)", "DRC(12,8,4)", "MSR(6,3,3)", "RS(9,6,3)");

  private static Lab lab;

  @BeforeAll
  static void start() throws IOException {
    RaidPolicy[] policies =
        CODES.stream()
            .map(
                code ->
                    RaidPolicy.of("/" + code, code)
                        .repair(code.startsWith("RS") ? "direct" : "auto"))
            .toArray(RaidPolicy[]::new);
    // The widest code has three blocks in each of four racks, and a repair needs a node to spare.
    lab = Lab.racks(4, 4).separateProcesses().policies(policies).start();
  }

  @AfterEach
  void emptyAndRevive() throws IOException {
    lab.reset();
  }

  @AfterAll
  static void stop() throws IOException {
    lab.close();
  }

  @Test
  void thePapersMainCode() throws IOException {
    assertReadsAndRepairsCost("DRC(9,6,3)", 2);
  }

  @Tag("campaign")
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = ' ',
      value = {
        "DRC(9,5,3) 1",
        "DRC(6,4,3) 2",
        "DRC(12,8,4) 1.5",
        "MSR(6,3,3) 1.3333",
        "RS(9,6,3) 4"
      })
  void otherCodes(String code, double blocks) throws IOException {
    assertReadsAndRepairsCost(code, blocks);
  }

  private static void assertReadsAndRepairsCost(String code, double blocks) throws IOException {
    long length = (long) STRIPES * CodeName.parse(code).k() * BLOCK_BYTES;
    Content file = lab.raid().write("/" + code + "/file", length);
    lab.raid().awaitEncoded(file.path());
    lab.raid().awaitSettled();
    RaidStripe first = lab.raid().stripes(file.path()).get(0);
    assertEquals(code, first.code());

    Node dataHolder = first.member(0).node();
    NodeLoss loss = new NodeLoss(lab, singleton(dataHolder));
    assertCost(code + ", degraded read", blocks, readLostBlocks(file, loss, dataHolder.rack()));
    assertCost(code + ", node with data", blocks, recover(loss, dataHolder));

    // It is in another rack, whose spare node is still free.
    Node parityHolder = first.member(first.members().size() - 1).node();
    loss = new NodeLoss(lab, singleton(parityHolder));
    assertCost(code + ", node with parity", blocks, recover(loss, parityHolder));
    file.verify(lab.admin());
  }

  private static double readLostBlocks(Content file, NodeLoss loss, int rack) throws IOException {
    FileSystem reader = lab.client().inRack(rack).connect();
    Traffic before = lab.network().traffic();
    for (FileBlock block : loss.dataBlocks()) {
      file.verifyRange(reader, block.offset(), BLOCK_BYTES);
    }
    long crossed = lab.network().traffic().since(before).crossRackBytes();
    assertEquals(0, loss.agents().total("RaidBlocksRebuilt"), "the blocks must still be missing");
    assertTrue(loss.agents().total("CrossRackBytes") > 0, "no agent did the reads");
    return (double) crossed / BLOCK_BYTES / loss.dataBlocks().size();
  }

  private static double recover(NodeLoss loss, Node victim) throws IOException {
    long receivedBefore = loss.agents().total("CrossRackBytes");
    Traffic before = lab.network().traffic();
    lab.declareDead(victim);
    loss.awaitRebuilt();
    long crossed = lab.network().traffic().since(before).crossRackBytes();
    long payload = loss.agents().total("CrossRackBytes") - receivedBefore;
    assertEquals(
        (double) crossed, (double) payload, (double) crossed * TOLERANCE, "the agents' own count");
    assertEquals(0, loss.agents().total("RaidTaskFailures"), "failed tasks");
    return (double) crossed / (double) loss.bytes();
  }

  private static void assertCost(String what, double expected, double measured) {
    System.out.printf(Locale.ROOT, "%s: %.3f blocks across racks%n", what, measured);
    assertEquals(expected, measured, expected * TOLERANCE, what);
  }
}

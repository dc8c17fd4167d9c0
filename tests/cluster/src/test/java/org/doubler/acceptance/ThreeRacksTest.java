package org.doubler.acceptance;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static org.doubler.acceptance.Policies.RS_6_3;
import static org.doubler.acceptance.Policies.RS_6_3_GROUP_BYTES;
import static org.doubler.lab.Lab.CELL_BYTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Log;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** RS-6-3 on three racks of four stock processes: the headline claims. */
class ThreeRacksTest {
  private static Lab lab;

  @BeforeAll
  static void start() throws IOException {
    lab = Lab.racks(3, 4).separateProcesses().start();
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
  void aNodeRecoversWithTwoBlocksAcrossRacksForEachLost() throws Exception {
    Content file = lab.write("/file", RS_6_3, 8 * RS_6_3_GROUP_BYTES);
    lab.groups("/").forEach(group -> assertEquals(asList(3, 3, 3), group.shape()));

    Recovery recovery =
        Recovery.from(lab, firstDataBlock("/file").node())
            .assertLayered()
            .assertCrossRackBlocksPerLostBlock(2);

    assertTrue(recovery.agents().total("StepsServed") >= recovery.lostBlocks(), "relayers");
    lab.groups("/").forEach(group -> assertEquals(asList(3, 3, 3), group.shape()));
    assertTrue(HadoopTools.verifyEc(lab, "/file"));
    file.verify(lab.admin());
    Logs.assertNoDaemonWarned(lab);
  }

  @Test
  void aPositionedReadOfALostCellTakesTwoCellsAcrossRacks() throws IOException {
    Content file = lab.write("/file", RS_6_3, RS_6_3_GROUP_BYTES);
    Replica lost = firstDataBlock("/file");
    lab.kill(lost.node());
    FileSystem layered = lab.client().inRack(lost.rack()).connect();
    FileSystem stock = lab.client().inRack(lost.rack()).install(Install.ABSENT).connect();

    assertLayeredRead(() -> file.verifyRange(layered, 0, CELL_BYTES));
    double stockCells = cellsAcrossRacks(() -> file.verifyRange(stock, 0, CELL_BYTES));
    assertTrue(stockCells >= 4, "stock Hadoop took " + stockCells);
  }

  @Test
  void theShadedClientWritesWithOurCoderAndReadsInLayers() throws Exception {
    lab.stripe("/shaded", RS_6_3);
    Content file = new Content("/shaded/file", RS_6_3_GROUP_BYTES + CELL_BYTES + 1);
    Log write =
        lab.client().runShaded(ClientProgram.class, "write", file.path(), "" + file.length());
    Logs.assertPrinted(write, "hadoop-client-api");
    Logs.assertPrinted(write, "encoder: org.doubler.");
    assertEquals(emptyList(), write.doublerWarnings());
    lab.awaitPlaced();
    assertTrue(HadoopTools.verifyEc(lab, file.path()));
    file.verify(lab.admin());

    Replica lost = firstDataBlock(file.path());
    lab.kill(lost.node());
    Client reader = lab.client().inRack(lost.rack());
    assertLayeredRead(
        () -> {
          Log read =
              reader.runShaded(ClientProgram.class, "read", file.path(), "0", "" + CELL_BYTES);
          Logs.assertPrinted(read, "file system: org.doubler.");
          assertEquals(emptyList(), read.setUpWarnings());
        });
  }

  /** Shows that the judges of the tests above can say no. */
  @Test
  void verifyEcAndTheComparisonNoticeWrongParity() throws Exception {
    lab.write("/file", RS_6_3, RS_6_3_GROUP_BYTES);
    BlockGroup group = lab.groups("/file").get(0);
    Replica parity = group.replica(6);
    Replica other = group.replica(7);
    assertFalse(parity.isIdenticalTo(other));
    // With its checksums too, so that only the arithmetic can tell.
    Files.write(parity.blockFile(), Files.readAllBytes(other.blockFile()));
    Files.write(parity.metaFile(), Files.readAllBytes(other.metaFile()));
    assertFalse(HadoopTools.verifyEc(lab, "/file"));
  }

  private interface Read {
    void run() throws IOException;
  }

  private static void assertLayeredRead(Read read) throws IOException {
    Counters before = lab.agentCounters();
    assertEquals(2, cellsAcrossRacks(read), 2 * 0.05);
    assertTrue(lab.agentCounters().since(before).total("StepsServed") > 0, "no relayer ran");
  }

  private static double cellsAcrossRacks(Read read) throws IOException {
    Traffic before = lab.network().traffic();
    read.run();
    double cells = (double) lab.network().traffic().since(before).crossRackBytes() / CELL_BYTES;
    System.out.printf("Degraded read: %.3f cells across racks%n", cells);
    return cells;
  }

  private static Replica firstDataBlock(String path) throws IOException {
    return lab.groups(path).get(0).replica(0);
  }
}

package org.doubler.lab;

import static org.doubler.lab.Lab.BLOCK_BYTES;
import static org.doubler.lab.Lab.CELL_BYTES;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the lab against stock Hadoop, whose traffic is known. */
@Tag("slow")
class LabTest {
  @ParameterizedTest(name = "separate processes: {0}")
  @ValueSource(booleans = {false, true})
  void countsWhatStockHadoopSends(boolean separateProcesses) throws IOException {
    // With one node in each rack, every byte that moves crosses racks.
    LabBuilder builder = Lab.racks(4, 1).install(Install.ABSENT);
    Path folder;
    try (Lab lab = (separateProcesses ? builder.separateProcesses() : builder).start()) {
      folder = lab.folder();
      Content file = lab.write("/file", "XOR-2-1-1024k", 2 * BLOCK_BYTES);
      assertCrossed(3 * BLOCK_BYTES, lab.network().traffic());
      Replica lost = lab.groups("/file").get(0).replica(0);

      Traffic beforeRead = lab.network().traffic();
      file.verifyRange(lab.client().inRack(lost.rack()).connect(), 0, CELL_BYTES);
      Traffic read = lab.network().traffic().since(beforeRead);
      assertEquals(0, read.crossRackBytes());
      assertEquals(CELL_BYTES, (double) read.inRackBytes(), CELL_BYTES * 0.02);

      Traffic beforeRepair = lab.network().traffic();
      lab.lose(lost.node());
      lab.awaitSettled();
      assertCrossed(2 * BLOCK_BYTES, lab.network().traffic().since(beforeRepair));
      Replica rebuilt = lab.groups("/file").get(0).replica(0);
      assertArrayEquals(
          Files.readAllBytes(lost.metaFile()), Files.readAllBytes(rebuilt.metaFile()));
      Await.until(
          "Hadoop to count its repair",
          () -> lab.hadoopCounters().total("EcReconstructionTasks") == 1);
      assertEquals(0, lab.agentCounters().nodeCount());

      lab.restartAll();
      lab.awaitSettled();
      assertEquals(0, lab.hadoopCounters().total("EcReconstructionTasks"));
      file.verify(lab.admin());
      assertThrows(AssertionError.class, () -> file.verify(1, file.bytes(0, 8)));
    }
    assertFalse(Files.exists(folder));
  }

  private static void assertCrossed(int payloadBytes, Traffic traffic) {
    assertEquals(payloadBytes, (double) traffic.crossRackBytes(), payloadBytes * 0.02);
  }
}

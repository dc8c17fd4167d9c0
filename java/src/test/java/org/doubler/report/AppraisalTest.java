package org.doubler.report;

import static org.doubler.regroup.PaperCluster.CELL_BYTES;
import static org.doubler.regroup.PaperCluster.RS_10_4;
import static org.doubler.regroup.PaperCluster.RS_6_3;
import static org.doubler.report.Repairer.HADOOP;
import static org.doubler.report.Repairer.LAYERED;
import static org.doubler.report.Repairer.REGROUPED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Collections;
import java.util.Random;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.SystemErasureCodingPolicies;
import org.doubler.engine.Rates;
import org.doubler.regroup.Group;
import org.doubler.regroup.PaperCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppraisalTest {
  private static final long FULL_BYTES = 6L * CELL_BYTES;

  private static Appraisal of(PaperCluster cluster, Group group) throws IOException {
    Appraisal appraisal = new Appraisal(cluster.snapshot());
    appraisal.add(group);
    return appraisal;
  }

  private static double perLostByte(Appraisal appraisal, Repairer repairer) {
    Cost.Bytes bytes = appraisal.nodeLosses().with(repairer);
    return (double) bytes.crossRack() / (double) bytes.lost();
  }

  /** The table of docs/placement.md. */
  @ParameterizedTest
  @CsvSource({
    "3, 4.5, 2, 0, 1",
    "4, 4.6, 2, 2, 1",
    "6, 5.3, 3, 3, 1",
    "9, 6, 6, 6, 3",
    "30, 6, 6, 6, 3"
  })
  void flatGroupsCostWhatTheManualSays(
      int racks, double today, double layered, int moves, int racksToSpare) throws IOException {
    PaperCluster cluster = PaperCluster.racks(racks, 4);
    Appraisal appraisal = new Appraisal(cluster.snapshot());
    Random random = new Random(1);
    for (int group = 0; group < 100; group++) {
      appraisal.add(cluster.flat(RS_6_3, FULL_BYTES, random));
    }
    assertEquals(today, perLostByte(appraisal, HADOOP), 0.3);
    assertEquals(layered, perLostByte(appraisal, LAYERED));
    assertEquals(2, perLostByte(appraisal, REGROUPED));
    PolicyFigures figures = appraisal.policies().get(RS_6_3.getName());
    assertEquals(100L * moves * CELL_BYTES, figures.bytesToMove());
    assertEquals(Collections.singletonMap(racksToSpare, 100L), figures.groupsByRacksToSpare(false));
    assertEquals(Collections.singletonMap(1, 100L), figures.groupsByRacksToSpare(true));
  }

  @Test
  void sixMovesAreEarnedBackAtFourBlocksForEachRepair() throws IOException {
    PaperCluster cluster = PaperCluster.racks(9, 4);
    Appraisal appraisal = of(cluster, cluster.flat(RS_6_3, FULL_BYTES, new Random(1)));
    assertEquals(
        6 / (9 * 4 * 0.6), appraisal.yearsToEarnBack(new Rates(2, 0.1, 1, 1)).getAsDouble(), 1e-9);
    PaperCluster four = PaperCluster.racks(4, 4);
    assertFalse(
        of(four, four.lying(RS_6_3, FULL_BYTES, 3, 2, 2, 2))
            .yearsToEarnBack(new Rates(2, 0, 1, 1))
            .isPresent());
  }

  @Test
  void aShortGroupNeedsOnlyItsOwnBytes() throws IOException {
    PaperCluster cluster = PaperCluster.racks(9, 4);
    Appraisal appraisal = of(cluster, cluster.lying(RS_6_3, CELL_BYTES + 10, 1, 1, 1, 1, 1));
    // Two helpers for the first 10 bytes, and one for the rest.
    assertEquals(CELL_BYTES + 10, appraisal.racks().get("/0").with(LAYERED).crossRack());
    assertEquals(20, appraisal.racks().get("/1").with(HADOOP).crossRack());
    assertEquals(0, appraisal.total(PolicyFigures::bytesToMove));
  }

  @Test
  void aRackLossTellsWhatIsLostAndWhatHasNowhereToGo() throws IOException {
    PaperCluster cluster = PaperCluster.racks(3, 4);
    Cost.Bytes crowded =
        of(cluster, cluster.lying(RS_6_3, FULL_BYTES, 4, 3, 2)).racks().get("/0").with(HADOOP);
    assertEquals(4L * CELL_BYTES, crowded.unrecoverable());
    Cost.Bytes even =
        of(cluster, cluster.lying(RS_6_3, FULL_BYTES, 3, 3, 3)).racks().get("/0").with(HADOOP);
    assertEquals(CELL_BYTES, even.stranded());
    // Three sources from the other rack, and one rebuilt block sent back to it.
    assertEquals(4L * CELL_BYTES, even.crossRack());
  }

  @Test
  void anyLayoutOfAnyPolicyHasAForecast() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      PaperCluster cluster = new PaperCluster(random.ints(4 + random.nextInt(8), 4, 7).toArray());
      Appraisal appraisal = new Appraisal(cluster.snapshot());
      for (ErasureCodingPolicy policy : SystemErasureCodingPolicies.getPolicies()) {
        appraisal.add(cluster.flat(policy, 1 + random.nextInt(16 * CELL_BYTES), random));
      }
      Cost racks = Cost.sum(appraisal.racks().values());
      for (Repairer repairer : Repairer.values()) {
        assertEquals(appraisal.nodeLosses().with(HADOOP).lost(), racks.with(repairer).lost());
      }
      Cost legacy = appraisal.policies().get("RS-LEGACY-6-3-1024k").nodeLosses();
      assertEquals(legacy.with(HADOOP).crossRack(), legacy.with(LAYERED).crossRack());
      Cost wide = appraisal.policies().get(RS_10_4.getName()).nodeLosses();
      assertTrue(wide.with(LAYERED).crossRack() <= wide.with(HADOOP).crossRack(), "trial " + trial);
    }
  }
}

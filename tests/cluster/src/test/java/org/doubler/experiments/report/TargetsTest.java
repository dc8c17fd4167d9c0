package org.doubler.experiments.report;

import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.doubler.experiments.record.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each row moves 250 MB, which takes 10 s at 200 Mb/s for each block that crosses racks. */
class TargetsTest {
  private final List<Run> runs = new ArrayList<>();

  @Test
  void thePairIsComparedByItsMediansAndItsExtremes() {
    add(row("pair-recovery", "DRC(9,5,3)").blocksInTheory(1).waitSeconds(2), 12.5, 10, 10.5);
    add(row("pair-recovery", "RS(9,5,3)").blocksInTheory(3).waitSeconds(2), 31.5, 30, 33);
    add(row("pair-recovery", "DRC(9,5,3)").blocksInTheory(1).rate(500), 99);

    // 10/10.5, 10/12.5 and 10/10. With the wait, 10/12.5, 10/14.5 and 10/12.
    expect(
        "limit, DRC(9,5,3) | 95.2% (80.0% to 100.0%) | 90% | met"
            + " | 80.0% (69.0% to 83.3%), missed |");
    // 31.5/10.5, 30/12.5 and 33/10. With the wait, 33.5/12.5, 32/14.5 and 35/12.
    expect("3.00x (2.40x to 3.30x) | 2.9x | met | 2.68x (2.21x to 2.92x), missed | 2.96x |");
  }

  @Test
  void readsAreComparedForEachByte() {
    add(row("pair-read", "DRC(9,5,3)"), 11, 13);
    add(row("pair-read", "RS(9,5,3)").bytes(500_000_000), 60);
    add(row("positioned-read", "stock").variant("3 racks"), 36);
    add(row("positioned-read", "DoubleR").variant("3 racks"), 20);

    // 1 - 12/30, 1 - 13/30 and 1 - 11/30.
    expect("60.0% (56.7% to 63.3%) | 65% | missed |  | 66.9% |");
    expect("read over stock | 1.80x (once) | 1.8x | met |");
  }

  @Test
  void eachStripedTargetTakesItsOwnRacksAndRate() {
    add(striped("stock", "3 racks").cpuSeconds(8), 50);
    add(striped("DoubleR", "3 racks").cpuSeconds(4.8).blocksInTheory(2), 20);
    add(striped("stock", "9 racks").cpuSeconds(1), 67.49);
    add(striped("DoubleR", "9 racks").cpuSeconds(1).blocksInTheory(2), 25);
    add(striped("stock", "3 racks").rate(Run.UNLIMITED), 7);
    add(striped("DoubleR", "3 racks").rate(Run.UNLIMITED), 5);

    expect("striped on 3 racks | 100.0% (once) | 90% | met |");
    expect("striped on 9 racks | 80.0% (once) | 90% | missed |");
    expect("both on 3 racks | 2.50x (once) | 2x | met |");
    expect("stock on 9 racks | 2.70x (once) | 2.7x | just missed |");
    expect("against stock | 0.60x (once) | at most 0.5x | missed |");
    expect("no limit on the link | 1.40x (once) | 1.5x | missed |");
  }

  @Test
  void theLeastAndTheMedianCodeAreFound() {
    add(row("recovery", "DRC(9,5,3)").blocksInTheory(1), 10);
    add(row("recovery", "MSR(6,4,6)").blocksInTheory(2.5), 50, 50, 25);
    add(row("recovery", "RS(9,5,3)").blocksInTheory(3), 32);

    expect("least code: MSR(6,4,6) | 50.0% (50.0% to 100.0%) | 90% | missed |");
    expect("median code of 3 | 93.8% (50.0% to 100.0%) | 90% | met |");
  }

  @Test
  void healthyWorkIsJudgedByItsMedians() {
    add(healthy("stock", "striped read"), 8, 9, 10);
    add(healthy("DoubleR", "striped read"), 10, 12, 16);
    add(healthy("stock", "striped write"), 8, 9, 10);
    add(healthy("DoubleR", "striped write"), 9, 10, 16);
    expect("striped read over stock | 0.75x (0.50x to 1.00x) | 0.9x | missed |");
    expect("striped write over stock | 0.90x (0.50x to 1.11x) | 0.9x | met |");
  }

  @Test
  void growthIsThatOfTheMedians() {
    add(row("scale", "DoubleR").variant("1x").memoryMib(80), 2);
    add(row("scale", "DoubleR").variant("10x").bytes(2_500_000_000L).memoryMib(84), 19);
    expect("| DoubleR | growth | 10.00x | 9.50x (once) | 1.05x (once) |");
    expect("byte at ten times the data, DoubleR | 0.95x (once) | at most 1x | met |");
  }

  @Test
  void oneSideAloneOrATimeOfZeroMeasuresNothing() {
    add(row("pair-recovery", "RS(9,5,3)"), 30);
    add(row("pair-recovery", "DRC(9,5,3)").blocksInTheory(1), 0);
    add(healthy("DoubleR", "striped read"), 1);

    String[] lines = Targets.of(new Rows(runs)).aligned().split("\n", -1);
    assertEquals(23, lines.length);
    for (int i = 1; i < 22; i++) {
      assertTrue(lines[i].contains("not measured"), lines[i]);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "200, 215000000, 0.99, LINK",
    "200, 210000000, 0.86, PROCESSORS",
    "200, 210000000, 0.85, NEITHER",
    "0, 900000000, 0.86, PROCESSORS",
    "0, 900000000, 0.5, NEITHER"
  })
  void whatWasFullSetTheLimit(int rate, long wireBytes, double busy, Bottleneck expected) {
    Run run = row("read", "stock").rate(rate).seconds(10).wireBytes(wireBytes).busy(busy).build();
    assertEquals(expected, Bottleneck.of(new Rows(singletonList(run))));
  }

  private static Run.Builder row(String experiment, String contender) {
    return Run.builder(experiment, contender).rate(200).bytes(250_000_000);
  }

  private static Run.Builder striped(String contender, String racks) {
    return row("striped-recovery", contender).variant(racks);
  }

  private static Run.Builder healthy(String contender, String work) {
    return row("healthy", contender).variant(work).rate(Run.UNLIMITED);
  }

  private void add(Run.Builder row, double... seconds) {
    for (int i = 0; i < seconds.length; i++) {
      runs.add(row.repeat(i + 1).seconds(seconds[i]).build());
    }
  }

  private void expect(String cells) {
    String summary = Summary.of(new Rows(runs), new Properties());
    assertTrue(summary.contains(cells), summary);
  }
}

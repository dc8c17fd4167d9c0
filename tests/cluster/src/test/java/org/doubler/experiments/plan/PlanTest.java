package org.doubler.experiments.plan;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.doubler.experiments.record.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlanTest {
  private static final List<Stage> FULL = Plan.of(Form.FULL);

  private static List<Trial> trials(List<Stage> stages) {
    return stages.stream()
        .flatMap(stage -> stage.jobs.stream())
        .flatMap(job -> job.trials().stream())
        .collect(toList());
  }

  private static List<Run> rows(List<Stage> stages) {
    return trials(stages).stream().map(trial -> trial.row().build()).collect(toList());
  }

  private static List<Stage> only(String... words) {
    return Agenda.of(FULL, asList(words), emptyList());
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void hasItsExperimentsAndNoRowTwice(Form form) {
    List<Trial> trials = trials(Plan.of(form));
    assertEquals(
        form.pick(
            EnumSet.allOf(Experiment.class), EnumSet.complementOf(EnumSet.of(Experiment.LIMITS))),
        trials.stream().map(trial -> trial.experiment).collect(toSet()));
    List<List<String>> keys = trials.stream().flatMap(t -> t.keys().stream()).collect(toList());
    assertEquals(keys.size(), new HashSet<>(keys).size());
  }

  @Test
  void hasThePapersCodes() {
    Set<String> codes = rows(only("recovery")).stream().map(Run::contender).collect(toSet());
    assertEquals(13, codes.stream().filter(code -> !code.startsWith("RS")).count());
    assertEquals(6, codes.stream().filter(code -> code.endsWith(" sums")).count());
    assertEquals(31, codes.size());
  }

  @Test
  void givesThreeSubBlocksThePapersSizes() {
    Shape shape = Shape.raid("DRC(9,6,3)", 64, 256, 1, 0);
    assertEquals(63 << 20, shape.blockBytes);
    assertTrue(shape.policySettings().stream().anyMatch(s -> s.endsWith(".strip=" + (252 << 10))));
  }

  @Test
  void repairsRsDirectlyUnlessSumsAreNamed() {
    assertEquals("direct", Shape.raid("RS(9,5,3)", 8, 256, 1, 0).repair);
    Shape sums = Shape.raid("RS(9,5,3) sums", 8, 256, 1, 0);
    assertEquals(asList("RS(9,5,3)", "sums"), asList(sums.code, sums.repair));
  }

  @Test
  void startsNoClusterOrDataSetThatIsDone() {
    List<Run> done = rows(only("striped-recovery"));
    Run undone = done.remove(done.size() - 1);
    List<Stage> left = Agenda.of(FULL, singletonList("striped-recovery"), done);
    assertEquals(1, left.size());
    assertEquals(1, left.get(0).jobs.size());
    assertEquals(singletonList(undone), rows(left));
  }

  @Test
  void repeatsARepairWhoseStepsWereRecordedInPart() {
    Trial trial = trials(only("steps")).get(0);
    List<Run> done =
        Trial.STEPS.stream().map(step -> trial.row().variant(step).build()).collect(toList());
    assertFalse(trials(Agenda.of(FULL, emptyList(), done)).contains(trial));
    assertTrue(trials(Agenda.of(FULL, emptyList(), done.subList(0, 3))).contains(trial));
  }

  @Test
  void keepsToAnExperimentWithinAStage() {
    assertEquals(
        singletonList("healthy stock"),
        rows(only("healthy", "stock-3-racks")).stream()
            .map(row -> row.experiment() + " " + row.contender())
            .distinct()
            .collect(toList()));
  }

  @Test
  void refusesAnUnknownNameAndListsTheRightOnes() {
    String message = assertThrows(IllegalArgumentException.class, () -> only("reed")).getMessage();
    assertTrue(message.contains("\"reed\"") && message.contains(" pair-read "), message);
  }
}

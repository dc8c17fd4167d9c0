package org.doubler.experiments.plan;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.doubler.experiments.record.Run;

/** What is left of a plan. */
public final class Agenda {
  private Agenda() {}

  /**
   * The stages that have trials left, with only those.
   *
   * @param only names of experiments and of stages. If it has none of a kind, all of that kind run.
   */
  public static List<Stage> of(List<Stage> plan, List<String> only, List<Run> done) {
    Set<Experiment> experiments = EnumSet.noneOf(Experiment.class);
    Set<String> stages = new HashSet<>();
    for (String word : only) {
      Optional<Experiment> experiment = Experiment.named(word);
      if (experiment.isPresent()) {
        experiments.add(experiment.get());
      } else if (plan.stream().anyMatch(stage -> stage.name.equals(word))) {
        stages.add(word);
      } else {
        throw new IllegalArgumentException(
            String.format(
                "ONLY has \"%s\", which is no experiment (%s) and no stage (%s).",
                word,
                Arrays.stream(Experiment.values()).map(String::valueOf).collect(joining(" ")),
                plan.stream().map(stage -> stage.name).collect(joining(" "))));
      }
    }
    Set<List<String>> recorded = done.stream().map(Run::key).collect(toSet());
    return plan.stream()
        .filter(stage -> stages.isEmpty() || stages.contains(stage.name))
        .map(
            stage ->
                stage.keeping(t -> experiments.isEmpty() || experiments.contains(t.experiment)))
        .map(stage -> stage.keeping(trial -> !recorded.containsAll(trial.keys())))
        .filter(stage -> !stage.jobs.isEmpty())
        .collect(toList());
  }
}

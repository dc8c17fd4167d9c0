package org.doubler.experiments.plan;

import static java.util.stream.Collectors.toList;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.doubler.experiments.record.Run;

/** One thing to do and measure. It gives one row, but a repair's steps give one each. */
public final class Trial {
  public static final List<String> HEALTHY_WORK =
      Collections.unmodifiableList(
          Arrays.asList(
              "striped write",
              "striped read",
              "striped positioned read",
              "replicated write",
              "replicated read"));

  /** The last is the total. */
  public static final List<String> STEPS =
      Collections.unmodifiableList(
          Arrays.asList(
              "disk-read",
              "node-encode",
              "in-rack",
              "relayer-encode",
              "cross-rack",
              "decode",
              "total"));

  public final Experiment experiment;
  public final String variant;
  public final int rate;

  private final String contender;
  private final int repeat;

  Trial(Experiment experiment, String contender, String variant, int rate, int repeat) {
    this.experiment = experiment;
    this.contender = contender;
    this.variant = variant;
    this.rate = rate;
    this.repeat = repeat;
  }

  /** Its row, with nothing measured yet. */
  public Run.Builder row() {
    return Run.builder(experiment.toString(), contender).variant(variant).rate(rate).repeat(repeat);
  }

  List<List<String>> keys() {
    List<String> variants =
        experiment == Experiment.STEPS ? STEPS : Collections.singletonList(variant);
    return variants.stream().map(each -> row().variant(each).build().key()).collect(toList());
  }
}

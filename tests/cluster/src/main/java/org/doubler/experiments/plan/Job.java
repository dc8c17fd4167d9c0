package org.doubler.experiments.plan;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** The trials that share one data set. A cluster holds one data set at a time. */
public final class Job {
  public final Shape shape;

  private final String contender;
  private final List<Trial> trials;

  Job(String contender, Shape shape) {
    this(contender, shape, new ArrayList<>());
  }

  private Job(String contender, Shape shape, List<Trial> trials) {
    this.contender = contender;
    this.shape = shape;
    this.trials = trials;
  }

  /** Each repeat goes through all rates, so that a slow minute does not fall on one of them. */
  Job with(Experiment experiment, String variant, int repeats, int... rates) {
    for (int repeat = 1; repeat <= repeats; repeat++) {
      for (int rate : rates) {
        trials.add(new Trial(experiment, contender, variant, rate, repeat));
      }
    }
    return this;
  }

  public List<Trial> trials() {
    return Collections.unmodifiableList(trials);
  }

  Job keeping(Predicate<Trial> wanted) {
    return new Job(contender, shape, trials.stream().filter(wanted).collect(toList()));
  }
}

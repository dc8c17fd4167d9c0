package org.doubler.experiments.plan;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** One cluster, and the jobs that it does. */
public final class Stage {
  public final String name;
  public final boolean hasDoubleR;
  public final List<Job> jobs;

  private final int racks;
  private final int nodes;
  private final List<String> settings;
  private final String javaOptions;

  Stage(
      String name,
      int racks,
      int nodes,
      boolean hasDoubleR,
      List<String> settings,
      List<Job> jobs) {
    this(name, racks, nodes, hasDoubleR, settings, jobs, "");
  }

  private Stage(
      String name,
      int racks,
      int nodes,
      boolean hasDoubleR,
      List<String> settings,
      List<Job> jobs,
      String javaOptions) {
    this.javaOptions = javaOptions;
    this.name = name;
    this.racks = racks;
    this.nodes = nodes;
    this.hasDoubleR = hasDoubleR;
    this.settings = settings;
    this.jobs = jobs;
  }

  /**
   * A dozen optimising compilers on a few cores work for many minutes, and would slow down
   * whichever codes came first. It would be unfair to Hadoop's Java coder, so no stage with that
   * has this.
   */
  Stage withQuickCompiler() {
    return new Stage(name, racks, nodes, hasDoubleR, settings, jobs, "-XX:TieredStopAtLevel=1");
  }

  Stage keeping(Predicate<Trial> wanted) {
    List<Job> left =
        jobs.stream()
            .map(job -> job.keeping(wanted))
            .filter(job -> !job.trials().isEmpty())
            .collect(toList());
    return new Stage(name, racks, nodes, hasDoubleR, settings, left, javaOptions);
  }

  /** For {@code scripts/racked up}. */
  public List<String> clusterArguments() {
    List<Shape> raid = jobs.stream().map(job -> job.shape).collect(toList());
    raid.removeIf(shape -> shape.isStriped);
    List<String> all = new ArrayList<>(settings);
    // Hadoop would have only a third of the nodes delete in each round, which slows the set-up.
    all.add("dfs.namenode.invalidate.work.pct.per.iteration=1");
    if (!raid.isEmpty()) {
      all.add("dfs.doubler.raid.bandwidth=0");
      all.add(
          "dfs.doubler.policies="
              + raid.stream().map(Shape::name).distinct().collect(joining(",")));
      raid.stream().flatMap(shape -> shape.policySettings().stream()).distinct().forEach(all::add);
    }
    return Arrays.asList(
        "RACKS=" + racks,
        "NODES=" + nodes,
        "DOUBLER=" + (hasDoubleR ? "on" : "off"),
        "SETTINGS=" + String.join(" ", all),
        "JAVA_OPTIONS=" + javaOptions);
  }
}

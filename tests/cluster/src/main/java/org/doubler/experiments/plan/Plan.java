package org.doubler.experiments.plan;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static org.doubler.experiments.plan.Experiment.BLOCK;
import static org.doubler.experiments.plan.Experiment.BYSTANDER;
import static org.doubler.experiments.plan.Experiment.HEALTHY;
import static org.doubler.experiments.plan.Experiment.LIMITS;
import static org.doubler.experiments.plan.Experiment.PAIR_READ;
import static org.doubler.experiments.plan.Experiment.PAIR_RECOVERY;
import static org.doubler.experiments.plan.Experiment.POSITIONED_READ;
import static org.doubler.experiments.plan.Experiment.READ;
import static org.doubler.experiments.plan.Experiment.RECOVERY;
import static org.doubler.experiments.plan.Experiment.SCALE;
import static org.doubler.experiments.plan.Experiment.STEPS;
import static org.doubler.experiments.plan.Experiment.STRIP;
import static org.doubler.experiments.plan.Experiment.STRIPED_RECOVERY;
import static org.doubler.experiments.record.Run.UNLIMITED;

import java.util.ArrayList;
import java.util.List;

/** Every cluster, data set and trial, with all their sizes. The headline results come first. */
public final class Plan {
  private static final int STRIP_KIB = 256;

  /** The RaidNode paces itself by the heartbeat, so that shrinks with the blocks. */
  private static final List<String> SMALL_BLOCK_PACE =
      asList("dfs.heartbeat.interval=300ms", "dfs.namenode.redundancy.interval.seconds=300ms");

  private static final List<String> HADOOPS_PACE =
      asList("dfs.heartbeat.interval=3s", "dfs.namenode.redundancy.interval.seconds=3s");

  private static final List<String> HADOOPS_LIMITS =
      asList(
          "dfs.datanode.ec.reconstruction.xmits.weight=0.5",
          "dfs.namenode.replication.max-streams=2",
          "dfs.namenode.replication.max-streams-hard-limit=4",
          "dfs.namenode.replication.work.multiplier.per.iteration=2");

  private final Form form;
  private final int repeats;

  /** For the experiments that have many data sets. */
  private final int fewRepeats;

  private final int[] rates;

  private Plan(Form form) {
    this.form = form;
    repeats = form.pick(3, 1);
    fewRepeats = form.pick(2, 1);
    rates = form.pick(new int[] {200, 500, 1000, 2000}, new int[] {200, 2000});
  }

  public static List<Stage> of(Form form) {
    return new Plan(form).stages();
  }

  private List<Stage> stages() {
    List<Job> doubler = stripedOnThreeRacks("DoubleR");
    doubler.addAll(pair());
    doubler.addAll(steps());
    doubler.addAll(scale());
    Stage stock =
        new Stage("stock-3-racks", 3, 4, false, emptyList(), stripedOnThreeRacks("stock"));
    Stage layered = new Stage("doubler-3-racks", 3, 4, true, emptyList(), doubler);
    Stage threes =
        new Stage("three-in-a-rack", 3, 3, true, SMALL_BLOCK_PACE, threeInARack())
            .withQuickCompiler();
    if (form == Form.QUICK) {
      // Each further cluster takes a minute or two just to start.
      return asList(stock, layered, threes);
    }
    List<String> grouping = singletonList("dfs.doubler.striped.grouping=true");
    return asList(
        stock,
        layered,
        new Stage("stock-9-racks", 9, 2, false, emptyList(), stripedOnNineRacks("stock")),
        new Stage("doubler-9-racks", 9, 3, true, grouping, stripedOnNineRacks("DoubleR")),
        threes,
        new Stage("two-in-a-rack", 4, 2, true, SMALL_BLOCK_PACE, twoInARack()).withQuickCompiler(),
        new Stage("one-in-a-rack", 9, 1, true, SMALL_BLOCK_PACE, oneInARack()).withQuickCompiler(),
        limits("default", HADOOPS_LIMITS),
        limits("shipped", emptyList()));
  }

  private List<Job> stripedOnThreeRacks(String contender) {
    Job healthy = new Job(contender, Shape.striped(32, 0));
    for (String work : Trial.HEALTHY_WORK) {
      healthy.with(HEALTHY, work, form.pick(5, 1), UNLIMITED);
    }
    return new ArrayList<>(
        asList(
            new Job(contender, Shape.striped(16, form.pick(8, 5)))
                .with(STRIPED_RECOVERY, "3 racks", repeats, rates)
                .with(POSITIONED_READ, "3 racks", repeats, rates)
                .with(BYSTANDER, "quiet", repeats, 200)
                .with(BYSTANDER, "recovering", repeats, 200),
            // After the slow runs, in which the compilers have had time to finish.
            new Job(contender, Shape.striped(32, form.pick(8, 3)))
                .with(STRIPED_RECOVERY, "3 racks", repeats, UNLIMITED),
            healthy));
  }

  private List<Job> stripedOnNineRacks(String contender) {
    return singletonList(
        new Job(contender, Shape.striped(16, 6)).with(STRIPED_RECOVERY, "9 racks", repeats, rates));
  }

  private List<Job> pair() {
    List<Job> jobs = new ArrayList<>();
    for (String code : asList("DRC(9,5,3)", "RS(9,5,3)")) {
      jobs.add(
          new Job(code, Shape.raid(code, 64, STRIP_KIB, form.pick(3, 1), 0))
              .with(PAIR_RECOVERY, "", repeats, rates)
              .with(PAIR_READ, "", repeats, rates));
    }
    return jobs;
  }

  private List<Job> steps() {
    List<Job> jobs = new ArrayList<>();
    for (String code : asList("DRC(9,6,3)", "DRC(9,5,3)")) {
      jobs.add(new Job(code, Shape.raid(code, 64, STRIP_KIB, 1, 0)).with(STEPS, "", repeats, 1000));
    }
    return jobs;
  }

  private List<Job> scale() {
    String code = "DRC(9,5,3)";
    List<Job> jobs = new ArrayList<>();
    for (int times : new int[] {1, 10}) {
      int lost = times * form.pick(3, 1);
      jobs.add(new Job("DoubleR", Shape.striped(8, lost)).with(SCALE, times + "x", repeats, 2000));
      jobs.add(
          new Job(code, Shape.raid(code, 8, STRIP_KIB, lost, 0))
              .with(SCALE, times + "x", repeats, 2000));
    }
    return jobs;
  }

  private List<Job> threeInARack() {
    List<Job> jobs = codes("DRC(9,5,3)", "RS(9,5,3)", "RS(9,5,3) sums");
    jobs.addAll(form.pick(codes("DRC(9,6,3)", "RS(9,6,3)", "RS(9,6,3) sums"), emptyList()));
    jobs.addAll(sizes("DRC(9,5,3)"));
    return jobs;
  }

  private List<Job> twoInARack() {
    List<Job> jobs =
        codes(
            "DRC(6,4,3)",
            "MSR(6,3,3)",
            "MSR(6,4,3)",
            "RS(6,4,3)",
            "RS(6,4,3) sums",
            "DRC(6,3,3)",
            "RS(6,3,3)",
            "RS(6,3,3) sums",
            "DRC(8,6,4)",
            "MSR(8,6,4)",
            "RS(8,6,4)",
            "RS(8,6,4) sums",
            "MSR(8,4,4)",
            "RS(8,4,4)",
            "RS(8,4,4) sums");
    jobs.addAll(sizes("DRC(6,4,3)"));
    return jobs;
  }

  private List<Job> oneInARack() {
    return codes(
        "MSR(8,6,8)",
        "RS(8,6,8)",
        "MSR(8,4,8)",
        "RS(8,4,8)",
        "MSR(6,4,6)",
        "RS(6,4,6)",
        "MSR(6,3,6)",
        "RS(6,3,6)",
        "RS(9,6,9)",
        "RS(9,5,9)");
  }

  private List<Job> codes(String... contenders) {
    List<Job> jobs = new ArrayList<>();
    for (String contender : contenders) {
      jobs.add(
          new Job(contender, Shape.raid(contender, 8, STRIP_KIB, 2, form.pick(48, 32)))
              // Reads come first, since a recovery may move the blocks out of the client's rack.
              .with(READ, "", fewRepeats, rates)
              .with(RECOVERY, "", fewRepeats, rates));
    }
    return jobs;
  }

  private List<Job> sizes(String code) {
    List<Job> jobs = new ArrayList<>();
    for (int kib : form.pick(asList(1, 4, 16, 64, 256, 1024, 4096, 16384), asList(1, 16384))) {
      jobs.add(
          new Job(code, Shape.raid(code, 32, kib, 2, 0))
              .with(STRIP, Integer.toString(kib), fewRepeats, 1000));
    }
    for (int mib : form.pick(asList(1, 4, 16, 64, 256), asList(1, 16))) {
      jobs.add(
          new Job(code, Shape.raid(code, mib, STRIP_KIB, 1, form.pick(64, 16)))
              .with(BLOCK, Integer.toString(mib), fewRepeats, 1000));
    }
    return jobs;
  }

  private Stage limits(String variant, List<String> limits) {
    List<String> settings = new ArrayList<>(HADOOPS_PACE);
    settings.addAll(limits);
    Job job = new Job("DoubleR", Shape.striped(16, 12)).with(LIMITS, variant, repeats, 1000);
    return new Stage(variant + "-limits", 3, 4, true, settings, singletonList(job));
  }
}

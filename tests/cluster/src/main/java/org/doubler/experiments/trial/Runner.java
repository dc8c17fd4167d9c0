package org.doubler.experiments.trial;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.doubler.experiments.plan.Shape.MIB;
import static org.doubler.experiments.record.Run.UNLIMITED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.doubler.experiments.plan.Experiment;
import org.doubler.experiments.plan.Form;
import org.doubler.experiments.plan.Job;
import org.doubler.experiments.plan.Trial;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Host;
import org.doubler.experiments.site.Site;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does the jobs of one cluster: stores each data set, warms up, and runs its trials. */
public final class Runner {
  private static final Logger LOG = LoggerFactory.getLogger(Runner.class);
  private static final Set<Experiment> READS =
      EnumSet.of(Experiment.READ, Experiment.PAIR_READ, Experiment.POSITIONED_READ);

  /** The counter for each of {@link Trial#STEPS} but the total. */
  private static final String[] STEP_COUNTERS = {
    "DiskReadMicros",
    "NodeEncodeMicros",
    "InRackReadMicros",
    "RelayerEncodeMicros",
    "CrossRackReadMicros",
    "DecodeMicros"
  };

  /** Is told of each row. */
  public interface Recorder {
    void measured(Run run);

    /** Comes once all its checks have passed. */
    void add(Run run) throws IOException;
  }

  private final Site site;
  private final Form form;
  private final Recorder recorder;
  private final List<Run> unchecked = new ArrayList<>();
  private final Set<String> warmPaths = new HashSet<>();

  public Runner(Site site, Form form, Recorder recorder) {
    this.site = site;
    this.form = form;
    this.recorder = recorder;
  }

  public void run(Job job) throws IOException {
    Map<Experiment, List<Trial>> byExperiment =
        job.trials().stream()
            .collect(groupingBy(trial -> trial.experiment, LinkedHashMap::new, toList()));
    if (byExperiment.containsKey(Experiment.HEALTHY)) {
      healthy(job);
    } else {
      degraded(job, byExperiment);
    }
    // Only now, or a run that goes on from here would never repeat a check that failed.
    for (Run run : unchecked) {
      recorder.add(run);
    }
    unchecked.clear();
  }

  private void keep(Run run) {
    recorder.measured(run);
    unchecked.add(run);
  }

  private void degraded(Job job, Map<Experiment, List<Trial>> byExperiment) throws IOException {
    DataSet data = new DataSet(site, job.shape);
    LOG.info("Storing {}", job.shape.name());
    data.store(byExperiment.keySet().stream().anyMatch(READS::contains));
    for (Map.Entry<Experiment, List<Trial>> trials : byExperiment.entrySet()) {
      LOG.info("Running {}", trials.getKey());
      if (READS.contains(trials.getKey())) {
        reads(data, trials.getValue());
      } else {
        recoveries(data, trials.getValue());
      }
    }
    LOG.info("Reading it back");
    data.checkAndDelete();
  }

  /** How often to take a path unrecorded: more often if this cluster has never taken it. */
  private int warmUps(String path, int first, int later) {
    return warmPaths.add(path) ? form.pick(first, (first + 3) / 4) : later;
  }

  private static Run.Builder unrecorded() {
    return Run.builder("warm-up", "any");
  }

  private void recoveries(DataSet data, List<Trial> trials) throws IOException {
    // Every code takes the same path through Java, and the native library needs no warming.
    boolean takesLong =
        data.shape.blockBytes > 32 * MIB || trials.get(0).experiment == Experiment.LIMITS;
    int first = takesLong ? 3 : 6;
    int later = data.shape.isStriped ? form.pick(2, 0) : 0;
    for (int left = warmUps("recovery " + data.shape.isStriped, first, later); left > 0; left--) {
      Recovery.begin(site, data, UNLIMITED).finish();
    }
    for (Trial trial : trials) {
      if (trial.experiment == Experiment.BYSTANDER) {
        boolean recovering = trial.variant.equals("recovering");
        for (int left = warmUps("bystander", 2, 0); left > 0; left--) {
          Bystander.read(site, data, unrecorded(), UNLIMITED, false);
        }
        keep(Bystander.read(site, data, trial.row(), trial.rate, recovering).build());
      } else {
        record(trial, Recovery.begin(site, data, trial.rate).finish());
      }
    }
  }

  private void record(Trial trial, Recovery recovery) throws IOException {
    Run.Builder row = recovery.describe(trial.row());
    if (trial.experiment == Experiment.SCALE) {
      long most = 0;
      for (Host node : site.nodes) {
        most = Math.max(most, node.memoryBytes());
      }
      row.memoryMib((double) most / MIB);
    } else if (trial.experiment == Experiment.STEPS) {
      for (int step = 0; step < STEP_COUNTERS.length; step++) {
        Run.Builder part = trial.row().variant(Trial.STEPS.get(step)).bytes(recovery.bytes());
        keep(part.seconds(recovery.greatestSeconds(STEP_COUNTERS[step])).build());
      }
      row.variant(Trial.STEPS.get(STEP_COUNTERS.length));
    }
    keep(row.build());
  }

  private void reads(DataSet data, List<Trial> trials) throws IOException {

    try (DegradedReads reads = new DegradedReads(site, data)) {
      int first = data.shape.isStriped ? 8 : Math.max(8, 512 * MIB / data.shape.blockBytes);
      for (int left = warmUps("read " + data.shape.isStriped, first, 2); left > 0; left--) {
        read(data, reads, unrecorded(), UNLIMITED);
      }
      for (Trial trial : trials) {
        keep(read(data, reads, trial.row(), trial.rate).build());
      }
    }
  }

  private static Run.Builder read(DataSet data, DegradedReads reads, Run.Builder row, int rate)
      throws IOException {
    int cells = rate == UNLIMITED ? 48 : Math.max(12, rate / 40);
    return data.shape.isStriped ? reads.readCells(row, rate, cells) : reads.readBlock(row, rate);
  }

  private void healthy(Job job) throws IOException {
    Healthy healthy = new Healthy(site, job.shape);
    for (Trial trial : job.trials()) {
      // A read from the client's own rack is over before the client's code has been compiled.
      for (int left = warmUps(trial.variant, trial.variant.equals("replicated read") ? 16 : 2, 0);
          left > 0;
          left--) {
        healthy.run(trial.variant, unrecorded());
      }
      keep(healthy.run(trial.variant, trial.row()).build());
    }
    healthy.delete();
  }
}

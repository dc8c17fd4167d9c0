package org.doubler.experiments.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.doubler.experiments.plan.Trial;
import org.doubler.experiments.record.Run;

/** Invented rows, in the shape of a full run. */
final class MadeUpRuns {
  private static final int[] RATES = {200, 500, 1000, 2000};
  private static final int[][] SHAPES = {
    {6, 4, 6}, {6, 4, 3}, {8, 6, 8}, {8, 6, 4}, {6, 3, 6}, {6, 3, 3},
    {9, 6, 9}, {9, 6, 3}, {8, 4, 8}, {8, 4, 4}, {9, 5, 9}, {9, 5, 3}
  };

  private final List<Run> runs = new ArrayList<>();
  private final Random random = new Random(1);

  private MadeUpRuns() {}

  static List<Run> full() {
    MadeUpRuns made = new MadeUpRuns();
    for (int rate : RATES) {
      made.codes("recovery", rate, 160);
      made.codes("read", rate, 16);
      made.duels(rate);
    }
    made.add("striped-recovery", "stock", "3 racks", Run.UNLIMITED, 256, 5);
    made.add("striped-recovery", "DoubleR", "3 racks", Run.UNLIMITED, 256, 2);
    made.sizes();
    made.details();
    return made.runs;
  }

  private void codes(String experiment, int rate, int mib) {
    for (int[] shape : SHAPES) {
      int n = shape[0];
      int k = shape[1];
      int perRack = n / shape[2];
      int racksUsed = k / perRack;
      String size = "(" + n + "," + k + "," + shape[2] + ")";
      add(experiment, "RS" + size, "", rate, mib, k - perRack + 1);
      if (n < 9) {
        add(experiment, "MSR" + size, "", rate, mib, (double) (n - perRack) / (n - k));
      }
      if (perRack > 1) {
        add(experiment, "RS" + size + " sums", "", rate, mib, racksUsed);
        add(experiment, "DRC" + size, "", rate, mib, (shape[2] - 1.0) / (shape[2] - racksUsed));
      }
    }
  }

  private void duels(int rate) {
    for (String experiment : new String[] {"pair-recovery", "pair-read"}) {
      add(experiment, "RS(9,5,3)", "", rate, 64, 3);
      add(experiment, "DRC(9,5,3)", "", rate, 64, 1);
    }
    for (String experiment : new String[] {"striped-recovery", "positioned-read"}) {
      add(experiment, "stock", "3 racks", rate, 128, 4.5);
      add(experiment, "DoubleR", "3 racks", rate, 128, 2);
    }
    add("striped-recovery", "stock", "9 racks", rate, 128, 6);
    add("striped-recovery", "DoubleR", "9 racks", rate, 128, 2);
  }

  private void sizes() {
    String[] codes = {"DRC(6,4,3)", "DRC(6,3,3)", "DRC(8,6,4)", "DRC(9,5,3)"};
    int[] blocks = {2, 1, 3, 1};
    for (int i = 0; i < codes.length; i++) {
      for (int kib = 1; kib <= 16384; kib *= 2) {
        add("strip", codes[i], Integer.toString(kib), 1000, Math.min(128, 8 * kib), blocks[i]);
      }
      for (int mib = 1; mib <= 256; mib *= 2) {
        add("block", codes[i], Integer.toString(mib), 1000, 4L * mib, blocks[i]);
      }
    }
  }

  private void details() {
    for (String code : new String[] {"DRC(9,6,3)", "DRC(9,5,3)"}) {
      Paper.steps().forEach(step -> add("steps", code, step, 1000, 1 + random.nextInt(30), 1));
      add("steps", code, "total", 1000, 64, 1);
    }
    for (String contender : new String[] {"stock", "DoubleR"}) {
      Trial.HEALTHY_WORK.forEach(work -> add("healthy", contender, work, Run.UNLIMITED, 256, 1));
      add("bystander", contender, "quiet", 200, 32, 1);
      add("bystander", contender, "recovering", 200, 32, 3);
    }
    add("scale", "DoubleR", "1x", 2000, 64, 2);
    add("scale", "DoubleR", "10x", 2000, 640, 2);
    add("scale", "DRC(9,5,3)", "1x", 2000, 64, 1);
    add("scale", "DRC(9,5,3)", "10x", 2000, 640, 1);
    add("limits", "DoubleR", "default", 1000, 8, 2);
    add("limits", "DoubleR", "shipped", 1000, 256, 2);
  }

  private void add(
      String experiment, String contender, String variant, int rate, long mib, double blocks) {
    long bytes = mib << 20;
    double wire = 1.047 * blocks * (double) bytes;
    double linkSeconds = rate == Run.UNLIMITED ? 0 : wire * 8 / (rate * 1e6);
    double cpuSeconds = (double) mib / (contender.equals("stock") ? 40 : 110);
    for (int repeat = 1; repeat <= 3; repeat++) {
      double seconds = (Math.max(linkSeconds, cpuSeconds) + 0.05) * (1 + random.nextDouble() / 12);
      Run.Builder run =
          Run.builder(experiment, contender)
              .variant(variant)
              .rate(rate)
              .repeat(repeat)
              .bytes(bytes)
              .seconds(seconds)
              .waitSeconds(0.5)
              .wireBytes((long) wire)
              .cpuSeconds(2 * cpuSeconds)
              .busy(cpuSeconds / seconds)
              .memoryMib(90 + random.nextInt(9));
      runs.add((contender.equals("stock") ? run : run.blocksInTheory(blocks)).build());
    }
  }
}

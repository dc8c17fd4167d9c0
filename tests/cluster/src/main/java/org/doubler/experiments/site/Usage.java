package org.doubler.experiments.site;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;

/** The clock and the processors' counters, at one moment. */
public final class Usage {
  /** Linux gives times in /proc in this unit, whatever the kernel's own. */
  private static final double TICKS_PER_SECOND = 100;

  private final long nanos = System.nanoTime();
  private final long daemonTicks;
  private final long idleTicks;
  private final long allTicks;

  Usage(List<Host> daemons) throws IOException {
    long ticks = 0;
    for (Host daemon : daemons) {
      ticks += daemon.cpuTicks();
    }
    daemonTicks = ticks;
    try (BufferedReader stat = Files.newBufferedReader(Paths.get("/proc/stat"))) {
      // user, nice, system, idle, iowait, irq, softirq, steal
      long[] times =
          Arrays.stream(stat.readLine().split(" +", -1), 1, 9).mapToLong(Long::parseLong).toArray();
      idleTicks = times[3] + times[4];
      allTicks = Arrays.stream(times).sum();
    }
  }

  public double secondsSince(Usage earlier) {
    return (nanos - earlier.nanos) / 1e9;
  }

  /** Of the NameNode and all DataNodes. */
  public double cpuSecondsSince(Usage earlier) {
    return (daemonTicks - earlier.daemonTicks) / TICKS_PER_SECOND;
  }

  /** The share of the whole machine that was in use. */
  public double busySince(Usage earlier) {
    long all = allTicks - earlier.allTicks;
    long busy = all - (idleTicks - earlier.idleTicks);
    return Math.max(0, Math.min(1, busy / Math.max(1.0, (double) all)));
  }
}

package org.doubler.experiments.trial;

import java.io.IOException;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Site;
import org.doubler.experiments.site.Usage;

/** Times something that the client does, and counts what crosses racks meanwhile. */
final class Stopwatch {
  interface Work {
    void run() throws IOException;
  }

  private Stopwatch() {}

  /** Fills in the row's times and traffic, and gives the traffic. */
  static long time(Site site, Run.Builder row, Work work) throws IOException {
    long wireBefore = site.gateway.wireBytes();
    Usage before = site.usage();
    // Reading the counters of a dozen daemons takes a millisecond, which a short read would show.
    long beganNanos = System.nanoTime();
    work.run();
    double seconds = (System.nanoTime() - beganNanos) / 1e9;
    Usage after = site.usage();
    long wireBytes = site.gateway.wireBytes() - wireBefore;
    row.seconds(seconds)
        .wireBytes(wireBytes)
        .cpuSeconds(after.cpuSecondsSince(before))
        .busy(after.busySince(before));
    return wireBytes;
  }
}

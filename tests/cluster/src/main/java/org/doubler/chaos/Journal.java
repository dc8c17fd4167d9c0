package org.doubler.chaos;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that a campaign has done, in order. It goes to the log too, among the daemons' lines. */
final class Journal {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);

  private final long beganMillis = Time.monotonicNow();
  private final List<String> lines = new ArrayList<>();

  synchronized void note(String event) {
    double seconds = (Time.monotonicNow() - beganMillis) / 1000.0;
    lines.add(String.format(Locale.ROOT, "%7.2f %s", seconds, event));
    LOG.info("{}", event);
  }

  @Override
  public synchronized String toString() {
    return String.join("\n", lines);
  }
}

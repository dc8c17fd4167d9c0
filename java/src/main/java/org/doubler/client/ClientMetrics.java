package org.doubler.client;

import org.apache.hadoop.metrics2.MetricsCollector;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.metrics2.lib.MetricsRegistry;
import org.apache.hadoop.metrics2.lib.MutableCounterLong;
import org.slf4j.LoggerFactory;

/** One process's layered reads of striped files. They show wherever its other metrics2 go. */
final class ClientMetrics implements MetricsSource {
  private static final String NAME = "DoubleRClient";
  static final ClientMetrics OF_PROCESS = register();

  private final MetricsRegistry registry = new MetricsRegistry(NAME).setContext("dfs");
  private final MutableCounterLong reads =
      registry.newCounter("LayeredReads", "Ranges of striped files read by a layered plan", 0L);
  private final MutableCounterLong bytes =
      registry.newCounter("LayeredReadBytes", "The bytes of those ranges", 0L);
  private final MutableCounterLong savedBytes =
      registry.newCounter("LayeredReadSavedBytes", "What their plans kept off racks' links", 0L);
  final MutableCounterLong fallbacks =
      registry.newCounter("LayeredReadFallbacks", "Layered reads handed back to Hadoop", 0L);

  private static ClientMetrics register() {
    ClientMetrics metrics = new ClientMetrics();
    try {
      DefaultMetricsSystem.instance().register(NAME, "DoubleR's client", metrics);
    } catch (RuntimeException | LinkageError e) {
      // Another class loader's copy of the jar has the name.
      LoggerFactory.getLogger(ClientMetrics.class).debug("The metrics are not published", e);
    }
    return metrics;
  }

  void read(int rangeBytes, long savedCrossRackBytes) {
    reads.incr();
    bytes.incr(rangeBytes);
    savedBytes.incr(savedCrossRackBytes);
  }

  @Override
  public void getMetrics(MetricsCollector collector, boolean all) {
    registry.snapshot(collector.addRecord(registry.info()), all);
  }
}

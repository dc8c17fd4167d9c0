package org.doubler.experiments.report;

import java.util.function.ToDoubleFunction;
import org.doubler.experiments.record.Measure;
import org.doubler.experiments.record.Run;

/** What one row says, in the units of the report. NaN if it lacks a column that is needed. */
interface Quantity extends ToDoubleFunction<Run> {
  double BYTES_IN_MIB = 1 << 20;

  Quantity MIB = column(Measure.BYTES).times(1 / BYTES_IN_MIB);
  Quantity SECONDS = column(Measure.SECONDS);
  Quantity MILLIS = SECONDS.times(1000);
  Quantity WAIT = column(Measure.WAIT_SECONDS);
  Quantity BUSY = column(Measure.BUSY);
  Quantity MEMORY_MIB = column(Measure.MEMORY_MIB);
  Quantity CPU_SECONDS_PER_MIB = column(Measure.CPU_SECONDS).over(MIB);
  Quantity MILLIS_PER_MIB = MILLIS.over(MIB);

  Quantity BLOCKS_IN_THEORY = column(Measure.BLOCKS_IN_THEORY);
  Quantity WIRE_BYTES = column(Measure.WIRE_BYTES);
  Quantity BLOCKS_ON_WIRE = WIRE_BYTES.over(column(Measure.BYTES));

  // In MiB/s.
  Quantity THROUGHPUT = MIB.over(SECONDS);
  Quantity THROUGHPUT_WITH_WAIT = MIB.over(SECONDS.plus(WAIT));

  /** In bytes a second. */
  Quantity LINK = run -> run.rate() == Run.UNLIMITED ? Double.NaN : run.rate() * 1e6 / 8;

  /** The throughput of a link that carries the blocks in theory and nothing else. */
  Quantity LIMIT = LINK.times(1 / BYTES_IN_MIB).over(BLOCKS_IN_THEORY);

  /** How full the link was, from 0 to 1. */
  Quantity LINK_USE =
      run ->
          run.rate() == Run.UNLIMITED ? 0 : WIRE_BYTES.over(SECONDS).over(LINK).applyAsDouble(run);

  static Quantity column(Measure measure) {
    return run -> run.get(measure).orElse(Double.NaN);
  }

  default Quantity over(Quantity divisor) {
    return run -> applyAsDouble(run) / divisor.applyAsDouble(run);
  }

  default Quantity plus(Quantity other) {
    return run -> applyAsDouble(run) + other.applyAsDouble(run);
  }

  default Quantity times(double factor) {
    return run -> applyAsDouble(run) * factor;
  }
}

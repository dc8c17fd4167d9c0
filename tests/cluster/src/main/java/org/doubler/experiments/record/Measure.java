package org.doubler.experiments.record;

import java.util.Locale;

/** The measured columns of runs.csv, in their order. */
public enum Measure {
  /** Rebuilt, read or written. */
  BYTES,
  /** For a recovery, from the first byte at the gateway until the NameNode lists the last block. */
  SECONDS,
  /** From the NameNode's knowing of a loss until {@link #SECONDS} begins. */
  WAIT_SECONDS,
  /** The gateway's kernel counter, which includes headers and acknowledgements. */
  WIRE_BYTES,
  /** Cross-rack blocks for each one lost, according to the planner. */
  BLOCKS_IN_THEORY,
  /** User and system time of all DataNodes and the NameNode. */
  CPU_SECONDS,
  /** The share, 0 to 1, of the machine's processors in use during {@link #SECONDS}. */
  BUSY,
  /** The greatest live heap plus direct memory of any DataNode. */
  MEMORY_MIB;

  String column() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package org.doubler.report;

/** Who chooses a repair's targets, and runs it. */
public enum Repairer {
  /** Stock Hadoop, on the blocks as they lie. */
  HADOOP,
  /** DoubleR with grouping off, on the blocks as they lie. */
  LAYERED,
  /** DoubleR with grouping on, after {@code regroup}. */
  REGROUPED
}

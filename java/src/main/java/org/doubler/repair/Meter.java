package org.doubler.repair;

/** Is told what a step does, as it does it. It may block, to hold the step to a rate. */
public interface Meter {
  /** Where an input comes from. */
  enum Origin {
    OWN_DISK,
    SAME_RACK,
    OTHER_RACK
  }

  void received(Origin origin, int bytes);

  /** One strip is through. */
  default void timed(long readingNanos, long codingNanos) {}

  /** A step took this much memory for its strips. */
  default void buffered(long bytes) {}
}

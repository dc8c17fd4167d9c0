package org.doubler.repair;

/** Is told what a step does, as it does it. It may block, to hold the step to a rate. */
public interface Meter {
  /** Where an input comes from. */
  enum Origin {
    OWN_DISK,
    SAME_RACK,
    OTHER_RACK
  }

  /** The paper's three kinds of step. */
  enum Role {
    NODE_ENCODE,
    RELAYER_ENCODE,
    DECODE
  }

  void received(Origin origin, int bytes);

  /** An input's bytes took this long to come. */
  default void waited(Origin origin, long nanos) {}

  /** Checking and multiplying them took this long. */
  default void coded(Role role, long nanos) {}

  /** A step took this much memory for its strips. */
  default void buffered(long bytes) {}
}

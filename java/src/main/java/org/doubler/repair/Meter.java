package org.doubler.repair;

import org.doubler.wire.Replica;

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

  /** Of the bytes last received from {@link Origin#OTHER_RACK}, tells which rack that was. */
  default void crossedFrom(String rack, int bytes) {}

  /** Tells both of the above. */
  default void receivedFrom(Replica source, Origin origin, int bytes) {
    received(origin, bytes);
    if (origin == Origin.OTHER_RACK) {
      crossedFrom(source.rack(), bytes);
    }
  }

  /** An input's bytes took this long to come. */
  default void waited(Origin origin, long nanos) {}

  /** Checking and multiplying them took this long. */
  default void coded(Role role, long nanos) {}

  /** A step took this much memory for its strips. */
  default void buffered(long bytes) {}
}

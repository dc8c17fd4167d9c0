package org.doubler.demo;

import java.util.Set;

/** The measurements of one trial. */
final class Outcome {
  final Contender contender;
  final Cost degradedRead;
  final Cost recovery;

  /** The kernels that the agents ran. There are none without DoubleR. */
  final Set<String> kernels;

  Outcome(Contender contender, Cost degradedRead, Cost recovery, Set<String> kernels) {
    this.contender = contender;
    this.degradedRead = degradedRead;
    this.recovery = recovery;
    this.kernels = kernels;
  }
}

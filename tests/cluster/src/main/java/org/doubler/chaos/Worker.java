package org.doubler.chaos;

import java.io.IOException;
import java.util.Random;

/** A client that takes one step after another. Each step follows from the seed and its number. */
interface Worker {
  /** False, with nothing changed, if the step would be beyond tolerance in this round. */
  boolean step(Random random) throws IOException;

  /** The mean time between steps. */
  int pauseMillis();
}

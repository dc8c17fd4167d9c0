package org.doubler.chaos;

import java.util.Random;
import java.util.SplittableRandom;

/** Gives each step of a campaign its own random numbers, so that no step can shift another's. */
final class Seeds {
  private Seeds() {}

  static Random random(long seed, String actor, int step) {
    return new Random(scramble(scramble(scramble(seed) + actor.hashCode()) + step));
  }

  static <T> T pick(Random random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static long scramble(long value) {
    return new SplittableRandom(value).nextLong();
  }
}

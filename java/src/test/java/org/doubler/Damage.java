package org.doubler;

import java.util.Arrays;
import java.util.Random;

/** Seeded damage to messages, for the tests of their parsers. */
public final class Damage {
  public static final int ROUNDS = Integer.getInteger("fuzz.rounds", 4000);

  private final Random random;

  public Damage(long seed) {
    random = new Random(seed);
  }

  /** Changes a few bytes, often to small numbers, and sometimes the length. */
  public byte[] to(byte[] sample) {
    int length = sample.length + random.nextInt(20) / 18 - random.nextInt(20) / 18;
    byte[] damaged = Arrays.copyOf(sample, Math.max(1, length));
    for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
      damaged[random.nextInt(damaged.length)] = (byte) (random.nextInt(256) >> random.nextInt(8));
    }
    return damaged;
  }
}

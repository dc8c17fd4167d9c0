package org.doubler.experiments.plan;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The values of the first column of runs.csv. */
public enum Experiment {
  STRIPED_RECOVERY,
  POSITIONED_READ,
  BYSTANDER,
  HEALTHY,
  PAIR_RECOVERY,
  PAIR_READ,
  STEPS,
  SCALE,
  RECOVERY,
  READ,
  STRIP,
  BLOCK,
  LIMITS;

  public static Optional<Experiment> named(String name) {
    return Arrays.stream(values()).filter(each -> each.toString().equals(name)).findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

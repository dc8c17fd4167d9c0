package org.doubler.experiments.plan;

import java.util.Locale;

/** How much is measured. The quick form has fewer codes, rates and repeats, and less data. */
public enum Form {
  FULL,
  QUICK;

  public static Form named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  public <T> T pick(T full, T quick) {
    return this == FULL ? full : quick;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

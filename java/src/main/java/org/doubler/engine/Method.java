package org.doubler.engine;

import java.util.Locale;

/** The kind of repair to plan. */
public enum Method {
  /** The cheapest plan that the engine can prove: as a rule, the code's own. */
  AUTO,
  /** From {@code k} blocks, with each rack adding up its share before it sends. */
  SUMS,
  /** The target fetches {@code k} whole blocks: the paper's baseline. */
  DIRECT;

  /** The name that users write. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package org.doubler.model;

import java.util.Objects;

/** Where one block of a stripe is. */
public final class Place {
  /** The block cannot be read. */
  public static final Place LOST = new Place(null, false);

  /** A data block that a short stripe lacks. It counts as zeros. */
  public static final Place ZERO = new Place(null, false);

  private final String rack;
  private final boolean hasAgent;

  private Place(String rack, boolean hasAgent) {
    this.rack = rack;
    this.hasAgent = hasAgent;
  }

  /** On a node in {@code rack}. Without an agent, the node can only hand over its whole block. */
  public static Place held(String rack, boolean hasAgent) {
    return new Place(Objects.requireNonNull(rack), hasAgent);
  }

  public boolean isHeld() {
    return rack != null;
  }

  /** The holder's rack, if the block {@link #isHeld}. */
  public String rack() {
    return rack;
  }

  public boolean hasAgent() {
    return hasAgent;
  }
}

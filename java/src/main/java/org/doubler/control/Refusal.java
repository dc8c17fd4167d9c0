package org.doubler.control;

import java.io.IOException;

/** The RaidNode gave no answer, and said why. */
public final class Refusal extends IOException {
  private static final long serialVersionUID = 1;

  /** Stands for a NameNode that does not run the plugin. */
  public static final int NO_RAID_NODE = -1;

  private final int code;

  /** {@code code} is one of {@link Channel}'s, or {@link #NO_RAID_NODE}. */
  public Refusal(int code, String reason) {
    super(reason);
    this.code = code;
  }

  public int code() {
    return code;
  }
}

package org.doubler.raid;

import java.util.Collections;
import java.util.List;

/** A stripe's next step, and the state that it is in. */
public final class Decision {
  /** What the RaidNode is to do. */
  public enum Action {
    /** Nothing, until something changes. */
    REST,
    /** Look again soon: Hadoop or a node has yet to catch up. */
    WAIT,
    /** Have nodes hold members. */
    HOLD,
    ENCODE,
    SEAL,
    /** Give up the draft. Its members still have what protected them before. */
    ABANDON,
    RETIRE
  }

  /** From best to worst. */
  public enum Condition {
    SOUND,
    BADLY_PLACED,
    DEGRADED,
    LOST
  }

  /** One member, and one node. */
  public static final class Seat {
    public final Slot slot;
    public final Node node;

    Seat(Slot slot, Node node) {
      this.slot = slot;
      this.node = node;
    }
  }

  public final Action action;
  public final Condition condition;

  /** For {@link Action#HOLD}, all that is to be held. For {@link Action#ENCODE}, the encoder. */
  public final List<Seat> work;

  /** Whether the work restores protection or frees a leaving node, and so is not throttled. */
  public final boolean urgent;

  /** Links that the stripe can do without. */
  public final List<Seat> surplus;

  Decision(
      Action action, Condition condition, List<Seat> work, boolean urgent, List<Seat> surplus) {
    this.action = action;
    this.condition = condition;
    this.work = work;
    this.urgent = urgent;
    this.surplus = surplus;
  }

  static Decision of(Action action, List<Seat> work) {
    return new Decision(action, Condition.SOUND, work, false, Collections.emptyList());
  }

  static Decision of(Action action) {
    return of(action, Collections.emptyList());
  }
}

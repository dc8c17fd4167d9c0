package org.doubler.regroup;

/** How groups are to lie. */
public enum Goal {
  /** As a grouped write lies: on the fewest racks within the cap, and evenly over those. */
  GROUPED,
  /** On as many racks as Hadoop's own policy asks for. */
  FLAT
}

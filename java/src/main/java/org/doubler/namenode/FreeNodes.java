package org.doubler.namenode;

import java.util.Map;
import java.util.Optional;

/** The nodes that could take a block of one group. */
interface FreeNodes<T> {
  /** A new map of the racks that may have any. {@link #take} can find fewer than it says. */
  Map<String, Integer> countByRack();

  /** One from {@code rack}, never the same twice. Taking reserves nothing in the cluster. */
  Optional<T> take(String rack);
}

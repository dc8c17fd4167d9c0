package org.doubler.namenode;

import java.util.Optional;

/** The nodes that could take a block of one group. */
interface FreeNodes<T> {
  /** One from {@code rack}, never the same twice. Taking reserves nothing in the cluster. */
  Optional<T> take(String rack);
}

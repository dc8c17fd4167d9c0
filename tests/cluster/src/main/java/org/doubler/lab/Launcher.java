package org.doubler.lab;

import java.io.IOException;

/** A way to run daemons whose site files are already written. */
interface Launcher {
  /** One run of a daemon. */
  interface Running {
    boolean isAlive();

    void kill() throws IOException;
  }

  Running launch(Daemon daemon) throws IOException;

  /** Whether it pays to start one DataNode alone, and hand it to {@link #learnFrom}. */
  default boolean wantsToLearn() {
    return false;
  }

  default void learnFrom(Node started) throws IOException {}
}

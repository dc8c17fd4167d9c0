package org.doubler.lab;

import java.io.IOException;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** A way to run daemons whose site files are already written. */
interface Launcher {
  /** One run of a daemon. */
  interface Running {
    boolean isAlive();

    void kill() throws IOException;

    default void refreshNodes(DistributedFileSystem admin) throws IOException {
      admin.refreshNodes();
    }
  }

  Running launch(Daemon daemon) throws IOException;

  /** Whether it pays to start one DataNode alone, and hand it to {@link #learnFrom}. */
  default boolean wantsToLearn() {
    return false;
  }

  default void learnFrom(Node started) throws IOException {}
}

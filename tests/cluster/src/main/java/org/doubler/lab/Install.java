package org.doubler.lab;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;

/** How much of DoubleR a daemon or a client has. */
public enum Install {
  /** The jar, the library, and the files of {@code hadoop-conf/}. */
  FULL,
  /** The jar and the settings, but no {@code libdoubler.so}. Needs a process of its own. */
  WITHOUT_LIBRARY,
  /** No jar, but the {@code core-site.xml} that everyone gets. Needs a process of its own. */
  CORE_SITE_ONLY,
  /** Stock Hadoop. In a process of its own, the jar is not on the classpath either. */
  ABSENT,
  /** The release that had only the striped layout. It gets a process of its own. */
  STRIPED_RELEASE("e537039"),
  /** The last release with only the first version of each protocol. It gets a process too. */
  RAID_RELEASE("25d8571");

  private final String commit;

  Install() {
    this(null);
  }

  Install(String commit) {
    this.commit = commit;
  }

  boolean hasJar() {
    return this == FULL || this == WITHOUT_LIBRARY || isEarlierRelease();
  }

  boolean isEarlierRelease() {
    return commit != null;
  }

  /** An earlier release is built from git's history, which a copy of the tree may lack. */
  public boolean isAvailable() throws IOException {
    return !isEarlierRelease() || new EarlierRelease(commit).isInHistory();
  }

  Path hadoopConf(String name) throws IOException {
    return isEarlierRelease()
        ? new EarlierRelease(commit).hadoopConf(name)
        : Checkout.hadoopConf(name);
  }

  /** Adds the jar of an earlier release. Today's is for {@link JavaCommand} to add. */
  String extend(String classpath) throws IOException {
    return isEarlierRelease()
        ? classpath + File.pathSeparator + new EarlierRelease(commit).jar()
        : classpath;
  }

  /** The lab's own JVM has both the jar and the library, and cannot hide them. */
  void requirePossibleInThisJvm() {
    if (this != FULL && this != ABSENT) {
      throw new IllegalStateException(this + " needs a separate process");
    }
  }
}

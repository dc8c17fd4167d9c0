package org.doubler.lab;

/** How much of DoubleR a daemon or a client has. */
public enum Install {
  /** The jar, the library, and the files of {@code hadoop-conf/}. */
  FULL,
  /** The jar and the settings, but no {@code libdoubler.so}. Needs a process of its own. */
  WITHOUT_LIBRARY,
  /** No jar, but the {@code core-site.xml} that everyone gets. Needs a process of its own. */
  CORE_SITE_ONLY,
  /** Stock Hadoop. In a process of its own, the jar is not on the classpath either. */
  ABSENT;

  boolean hasJar() {
    return this == FULL || this == WITHOUT_LIBRARY;
  }

  /** The lab's own JVM has both the jar and the library, and cannot hide them. */
  void requirePossibleInThisJvm() {
    if (this != FULL && this != ABSENT) {
      throw new IllegalStateException(this + " needs a separate process");
    }
  }
}

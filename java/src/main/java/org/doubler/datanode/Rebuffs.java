package org.doubler.datanode;

/**
 * Spaces out calls to a NameNode that will not have them. Each puts an error in its log, and many
 * clusters never turn the RAID layout on. Adding the plugin takes a restart, after which the
 * DataNode registers anew, so that ends any wait.
 */
final class Rebuffs {
  private static final long MAX_WAIT_MILLIS = 3_600_000;
  private static final long MAX_WAIT_WITH_LINKS_MILLIS = 60_000;

  private final long heartbeatMillis;
  private Object lastRegistration;
  private long waitMillis;
  private long lastMillis;

  Rebuffs(long heartbeatMillis) {
    this.heartbeatMillis = heartbeatMillis;
  }

  /** Hadoop makes a new {@code registration} each time, equal to the last. */
  boolean allowCall(long nowMillis, Object registration) {
    if (registration != lastRegistration) {
      lastRegistration = registration;
      clear();
    }
    return waitMillis == 0 || nowMillis - lastMillis >= waitMillis;
  }

  void add(long nowMillis, boolean hasLinks) {
    long most = hasLinks ? MAX_WAIT_WITH_LINKS_MILLIS : MAX_WAIT_MILLIS;
    waitMillis = Math.min(most, Math.max(heartbeatMillis, 4 * waitMillis));
    lastMillis = nowMillis;
  }

  void clear() {
    waitMillis = 0;
  }
}

package org.doubler.config;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warnings about the set-up, which would otherwise repeat for every block or stream. */
public final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.class);
  private static final int MAX_REMEMBERED = 1000;
  private static final Set<String> GIVEN = ConcurrentHashMap.newKeySet();

  private Warnings() {}

  /** Logs {@code message}, unless this process has already. */
  public static void once(String message) {
    if (GIVEN.size() >= MAX_REMEMBERED) {
      GIVEN.clear();
    }
    if (GIVEN.add(message)) {
      LOG.warn(message);
    }
  }
}

package org.doubler.engine;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The engine's log: Hadoop's where there is one, else standard error. Levels count as Rust's. */
final class EngineLog {
  static final int WARN = 2;
  private static final int ERROR = 1;
  private static final int INFO = 3;
  private static final int DEBUG = 4;
  private static final int NO_LOGGER = -1;

  private static final boolean HAS_SLF4J =
      EngineLog.class.getResource("/org/slf4j/LoggerFactory.class") != null;

  private EngineLog() {}

  /** The most detailed level worth sending. */
  static int level() {
    return HAS_SLF4J ? Slf4j.level() : NO_LOGGER;
  }

  static void log(int level, String message) {
    if (HAS_SLF4J) {
      Slf4j.log(level, message);
    } else {
      System.err.println(message);
    }
  }

  /** A class of its own, so that nothing links to SLF4J where it is absent. */
  private static final class Slf4j {
    private static final Logger LOG = LoggerFactory.getLogger("org.doubler.engine");

    static int level() {
      return LOG.isDebugEnabled() ? DEBUG : INFO;
    }

    static void log(int level, String message) {
      switch (level) {
        case ERROR:
          LOG.error(message);
          break;
        case WARN:
          LOG.warn(message);
          break;
        case INFO:
          LOG.info(message);
          break;
        default:
          LOG.debug(message);
      }
    }
  }
}

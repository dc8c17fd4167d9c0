package org.doubler.chaos;

import org.apache.log4j.AppenderSkeleton;
import org.apache.log4j.Level;
import org.apache.log4j.LogManager;
import org.apache.log4j.spi.LoggingEvent;

/** Counts the warnings of DoubleR's daemons and clients in this JVM, by their causes. */
final class WarningCounter extends AppenderSkeleton implements AutoCloseable {
  private static final String LOGGER = "org.doubler";
  private static final String FALLBACK = "so Hadoop's own will run";

  private final Tally tally;

  WarningCounter(Tally tally) {
    this.tally = tally;
    setThreshold(Level.WARN);
    LogManager.getLogger(LOGGER).addAppender(this);
  }

  @Override
  protected void append(LoggingEvent event) {
    String message = event.getRenderedMessage();
    if (event.getThrowableInformation() != null) {
      message += ": " + event.getThrowableInformation().getThrowable();
    }
    tally.addCause(
        message.contains(FALLBACK) ? Tally.Section.FALLBACKS : Tally.Section.WARNINGS,
        message.replace(", " + FALLBACK, "").replaceAll("([a-z]+\\.)+([A-Z])", "$2"));
  }

  @Override
  public boolean requiresLayout() {
    return false;
  }

  @Override
  public void close() {
    LogManager.getLogger(LOGGER).removeAppender(this);
  }
}

package org.doubler.shell;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.doubler.control.Channel;
import org.doubler.control.Refusal;
import org.doubler.control.SwitchReport;
import org.doubler.control.SwitchRequest;
import org.doubler.control.SwitchRequest.Wish;

/** The switch of one namespace, which pauses and resumes DoubleR there. */
public final class Switch {
  private static final long ASKING_PAUSE_MILLIS = 200;
  private static final Duration LOOKING_TIMEOUT = Duration.ofMinutes(1);

  /** Even a command that is not to wait for the agents waits for the edit. */
  private static final long STORING_MILLIS = 60_000;

  private final Namespace namespace;
  private final Clock clock;

  Switch(Namespace namespace, Clock clock) {
    this.namespace = namespace;
    this.clock = clock;
  }

  public String name() {
    return namespace.name();
  }

  /** For a NameNode that has just answered another request, and so is worth waiting for. */
  public boolean isPaused(Listener listener) throws IOException {
    Patience patience = patience(LOOKING_TIMEOUT, listener);
    patience.assumeReached();
    try {
      return patience.call(() -> namespace.ask(SwitchRequest.LOOK)).isPaused();
    } catch (Refusal refusal) {
      if (!Channel.isUnknownRequest(refusal)) {
        throw refusal;
      }
      // This RaidNode is older than the switch.
      return false;
    }
  }

  /** Returns when the state is stored, and either every agent has heard or the time is up. */
  public SwitchReport turn(boolean pause, Duration timeout, Listener listener) throws IOException {
    SwitchRequest request =
        new SwitchRequest(pause ? Wish.PAUSE : Wish.RESUME, ThreadLocalRandom.current().nextLong());
    Patience patience = patience(timeout, listener);
    long storedByMillis = clock.nowMillis() + timeout.toMillis() + STORING_MILLIS;
    while (true) {
      SwitchReport report = patience.call(() -> namespace.ask(request));
      if (report.isStored() && report.isPaused() != pause) {
        throw new IOException("someone has run " + (pause ? "resume" : "pause") + " meanwhile");
      }
      if (report.isStored() && (report.awaited() == 0 || patience.millisLeft() == 0)) {
        return report;
      }
      if (clock.nowMillis() > storedByMillis) {
        throw new IOException("the RaidNode has yet to store the switch, and may still do so");
      }
      clock.pause(ASKING_PAUSE_MILLIS);
    }
  }

  private Patience patience(Duration timeout, Listener listener) {
    return new Patience(name(), clock, clock.nowMillis() + timeout.toMillis(), listener);
  }
}

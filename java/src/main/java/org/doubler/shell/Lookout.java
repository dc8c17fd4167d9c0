package org.doubler.shell;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.doubler.control.Channel;
import org.doubler.control.Refusal;
import org.doubler.status.Evidence;
import org.doubler.status.Snapshot;

/** Looks at one namespace as a whole, and changes nothing. */
public final class Lookout {
  private static final Duration LOOKING_TIMEOUT = Duration.ofSeconds(30);

  /** Is shown each look of a watch. It may throw, as when its reader has gone. */
  public interface Viewer {
    void show(Snapshot seen) throws IOException;
  }

  private final Namespace namespace;
  private final Clock clock;

  Lookout(Namespace namespace, Clock clock) {
    this.namespace = namespace;
    this.clock = clock;
  }

  public String name() {
    return namespace.name();
  }

  /** {@code outage} is told why, each time that the NameNode has to be waited for. */
  public Snapshot look(Consumer<String> outage) throws IOException {
    return look(patience(LOOKING_TIMEOUT, outage));
  }

  public Evidence examine(Consumer<String> outage) throws IOException {
    return patience(LOOKING_TIMEOUT, outage).call(namespace::examine);
  }

  /** Looks until no recovery is under way or the time is up, and gives the last look. */
  public Snapshot watch(Duration every, Duration timeout, Viewer viewer, Consumer<String> outage)
      throws IOException {
    Patience patience = patience(timeout, outage);
    while (true) {
      Snapshot seen = look(patience);
      viewer.show(seen);
      if (seen.recovery.isAtRest || patience.millisLeft() == 0) {
        return seen;
      }
      clock.pause(Math.min(every.toMillis(), patience.millisLeft()));
    }
  }

  private Snapshot look(Patience patience) throws IOException {
    try {
      return patience.call(namespace::snapshot);
    } catch (Refusal refusal) {
      if (Channel.isUnknownRequest(refusal)) {
        throw new IOException(
            "its RaidNode is of an earlier release, which gives no status: upgrade the NameNodes",
            refusal);
      }
      throw refusal;
    }
  }

  private Patience patience(Duration timeout, Consumer<String> outage) {
    Listener listener =
        new Listener() {
          @Override
          public void found(Finding finding) {}

          @Override
          public void advanced(Standing standing) {}

          @Override
          public void awaitingNameNode(String reason) {
            outage.accept(reason);
          }
        };
    return new Patience(name(), clock, clock.nowMillis() + timeout.toMillis(), listener);
  }
}

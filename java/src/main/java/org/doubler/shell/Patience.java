package org.doubler.shell;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import org.apache.hadoop.fs.UnresolvedLinkException;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.ipc.RetriableException;
import org.apache.hadoop.ipc.StandbyException;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.functional.CallableRaisingIOE;
import org.doubler.control.Channel;
import org.doubler.control.Refusal;

/** Repeats calls to one NameNode through a restart or a failover, and keeps the user's deadline. */
final class Patience {
  static final Duration LONGEST_OUTAGE = Duration.ofMinutes(10);

  /** Even a command that is not to wait for the work sits out a busy moment. */
  private static final long GRACE_MILLIS = 3_000;

  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 2_000;

  /** The NameNode stayed away, so no other path is worth trying. */
  static final class Outage extends IOException {
    private static final long serialVersionUID = 1;

    Outage(String message, IOException cause) {
      super(message, cause);
    }
  }

  private final String nameNode;
  private final Clock clock;
  private final long deadlineMillis;
  private final Listener listener;
  private boolean wasReached;

  Patience(String nameNode, Clock clock, long deadlineMillis, Listener listener) {
    this.nameNode = nameNode;
    this.clock = clock;
    this.deadlineMillis = deadlineMillis;
    this.listener = listener;
  }

  /** For a NameNode that has answered another of the command's calls. */
  void assumeReached() {
    wasReached = true;
  }

  long millisLeft() {
    return Math.max(0, deadlineMillis - clock.nowMillis());
  }

  /** Throws {@link Outage} if no answer came. Any other exception is the NameNode's answer. */
  <T> T call(CallableRaisingIOE<T> call) throws IOException {
    long startMillis = clock.nowMillis();
    for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      try {
        T answer = call.apply();
        wasReached = true;
        return answer;
      } catch (IOException e) {
        if (e instanceof EOFException && !wasReached && pause == FIRST_PAUSE_MILLIS) {
          // Hadoop keeps idle connections, even one to a NameNode that has since restarted.
          continue;
        }
        requireWorthRepeating(e, clock.nowMillis() - startMillis);
        listener.awaitingNameNode(Reasons.of(e));
        clock.pause(pause);
      }
    }
  }

  private void requireWorthRepeating(IOException failure, long waitedMillis) throws IOException {
    if (failure instanceof Refusal) {
      int code = ((Refusal) failure).code();
      wasReached |= code == Channel.LATER || code == Channel.NOT_ACTIVE;
      // A NameNode that restarts takes calls a moment before it starts its plugins.
      if (code == Channel.REFUSED || !wasReached) {
        throw failure;
      }
    } else if (isAnswer(failure)) {
      throw failure;
    }
    // A NameNode that never answered is more likely a wrong address than a restart.
    if (!wasReached) {
      throw new Outage("cannot reach " + nameNode + ": " + Reasons.of(failure), failure);
    }
    if (waitedMillis >= LONGEST_OUTAGE.toMillis()
        || (millisLeft() == 0 && waitedMillis >= GRACE_MILLIS)) {
      throw new Outage(
          "gave up on " + nameNode + " after " + waitedMillis / 1000 + " s: " + Reasons.of(failure),
          failure);
    }
  }

  private static boolean isAnswer(IOException failure) {
    if (failure instanceof RemoteException) {
      String kind = ((RemoteException) failure).getClassName();
      return !StandbyException.class.getName().equals(kind)
          && !RetriableException.class.getName().equals(kind);
    }
    return failure instanceof FileNotFoundException
        || failure instanceof AccessControlException
        || failure instanceof UnresolvedLinkException
        || failure instanceof ProtocolException;
  }
}

package org.doubler.chaos;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.util.StringUtils;

/** Lets the workers run during a round, and holds them between rounds. */
final class Gate {
  private int round = -1;
  private boolean open;
  private boolean ended;

  /** The workers that are in the middle of a step. */
  private final Set<Thread> inside = new HashSet<>();

  /** Waits until a round no earlier than {@code least} is open, and gives it; or -1 at the end. */
  synchronized int enter(int least) throws InterruptedException {
    while (!ended && !(open && round >= least)) {
      wait();
    }
    if (!ended) {
      inside.add(Thread.currentThread());
    }
    return ended ? -1 : round;
  }

  synchronized void leave() {
    inside.remove(Thread.currentThread());
  }

  synchronized void open() {
    round++;
    open = true;
    notifyAll();
  }

  synchronized void close() {
    open = false;
  }

  synchronized void end() {
    ended = true;
    notifyAll();
  }

  /** Names a worker that is still in a step, and where. */
  synchronized Optional<String> straggler() {
    return inside.stream()
        .findFirst()
        .map(worker -> worker.getName() + " is in\n" + StringUtils.getStackTrace(worker));
  }
}

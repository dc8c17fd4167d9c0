package org.doubler.raidnode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.util.Time;
import org.doubler.control.LinkName;
import org.doubler.control.Orders;
import org.doubler.control.Poll;
import org.doubler.control.Task;

/**
 * What this RaidNode has heard from one run of one agent, and what it has for it. Links count only
 * while the session that reported them is current, so a restart forgets them all at no cost.
 */
final class Session {
  static final long REPORT_PATIENCE_MILLIS = TimeUnit.MINUTES.toMillis(30);

  private static final int MAX_TASKS_IN_ORDERS = 32;

  /** Each may free a whole block, and the agent does not poll meanwhile. */
  private static final int MAX_RELEASES_IN_ORDERS = 200;

  final String nodeId;
  final long id = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
  final long beganMillis = Time.monotonicNow();
  volatile long polledMillis = beganMillis;

  /** Whether the monitor has taken in all of the node's links. */
  volatile boolean isSynced;

  /** The form of the agent's last poll. An agent of the first knows nothing that came later. */
  volatile int pollVersion = 1;

  /** As the agent's last poll had it. */
  volatile boolean isPaused;

  private final Set<LinkName> releases = new LinkedHashSet<>();
  private final Deque<Task> tasks = new ArrayDeque<>();
  private final Map<String, Long> reportsDueMillis = new HashMap<>();
  private final AtomicInteger links = new AtomicInteger();
  private volatile long lastFewerLinksMillis = beganMillis;
  private volatile boolean current = true;
  private Orders lastOrders;
  private int blockReportMillis;

  Session(String nodeId) {
    this.nodeId = nodeId;
  }

  boolean isCurrent() {
    return current;
  }

  void end() {
    current = false;
  }

  void countLinks(int change) {
    links.addAndGet(change);
    if (change < 0) {
      lastFewerLinksMillis = Time.monotonicNow();
    }
  }

  boolean hasLinks() {
    return links.get() > 0;
  }

  long lastFewerLinksMillis() {
    return lastFewerLinksMillis;
  }

  synchronized void release(LinkName link) {
    releases.add(link);
  }

  synchronized void keep(LinkName link) {
    releases.remove(link);
  }

  /**
   * Seldom, as a full report is costly. But a disk that is swapped in starts stale, and stays so
   * after a report that came before its first heartbeat.
   */
  synchronized void askForBlockReport(
      Collection<String> staleDisks, int withinMillis, long nowMillis) {
    reportsDueMillis.values().removeIf(due -> nowMillis - due >= REPORT_PATIENCE_MILLIS);
    if (!reportsDueMillis.keySet().containsAll(staleDisks)) {
      staleDisks.forEach(disk -> reportsDueMillis.put(disk, nowMillis + withinMillis));
      blockReportMillis = withinMillis;
    }
  }

  synchronized void give(Task task) {
    tasks.add(task);
  }

  /** A node that comes back must not start what has been given to another since. */
  synchronized void withdraw(long taskId) {
    tasks.removeIf(task -> task.id() == taskId);
  }

  /** The last orders again, if the poll shows that they never arrived. */
  synchronized Optional<Orders> missedBy(Poll poll) {
    return Optional.ofNullable(lastOrders).filter(last -> last.number() != poll.ordersSeen());
  }

  synchronized Orders nextOrders(List<String> codes, long bytesPerSecond, int pauseMillis) {
    List<LinkName> released = take(releases, MAX_RELEASES_IN_ORDERS);
    List<Task> given = take(tasks, MAX_TASKS_IN_ORDERS);
    boolean more = !isSynced || !releases.isEmpty() || !tasks.isEmpty();
    long number = lastOrders == null ? 1 : lastOrders.number() + 1;
    lastOrders =
        new Orders(
            id,
            number,
            released,
            given,
            codes,
            bytesPerSecond,
            more ? Math.min(100, pauseMillis) : pauseMillis,
            blockReportMillis);
    blockReportMillis = 0;
    return lastOrders;
  }

  private static <T> List<T> take(Collection<T> from, int limit) {
    List<T> taken = new ArrayList<>();
    for (Iterator<T> oldest = from.iterator();
        oldest.hasNext() && taken.size() < limit;
        oldest.remove()) {
      taken.add(oldest.next());
    }
    return taken;
  }
}

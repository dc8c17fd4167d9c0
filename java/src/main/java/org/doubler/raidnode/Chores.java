package org.doubler.raidnode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.util.Time;

/** The stripes and files that the monitor has yet to look at. Only it uses this. */
final class Chores {
  /** More than these are found again by a walk. */
  static final int MAX_WAITING_FILES = 200_000;

  private final Deque<StripeEntry> changedStripes = new ArrayDeque<>();
  private final Agenda<StripeEntry> waitingStripes = new Agenda<>();
  private final Agenda<Long> files = new Agenda<>();
  private final Map<Long, Short> formerReplications = new HashMap<>();
  private long walkDueMillis = Long.MAX_VALUE;

  void changed(StripeEntry stripe) {
    if (!stripe.isChanged) {
      stripe.isChanged = true;
      changedStripes.add(stripe);
    }
  }

  /** The wait grows with the number that wait, so that a multitude costs no more than a few. */
  void later(StripeEntry stripe, long afterMillis) {
    waitingStripes.add(stripe, Time.monotonicNow() + Math.max(afterMillis, waitingStripes.size()));
  }

  Optional<StripeEntry> nextStripe() {
    while (waitingStripes.hasDue(Time.monotonicNow())) {
      changed(waitingStripes.take());
    }
    StripeEntry stripe = changedStripes.poll();
    if (stripe != null) {
      stripe.isChanged = false;
    }
    return Optional.ofNullable(stripe);
  }

  int changedStripes() {
    return changedStripes.size();
  }

  void fileDue(long id, long afterMillis) {
    fileDue(id, afterMillis, (short) 0);
  }

  /** {@code former} is the replication to go back to, should no stripe remember it by then. */
  void fileDue(long id, long afterMillis, short former) {
    long now = Time.monotonicNow();
    files.add(id, now + afterMillis);
    if (former > 0) {
      formerReplications.put(id, former);
    }
    if (files.size() > MAX_WAITING_FILES) {
      // The latest goes, or among millions of young files one walk would follow another for ever.
      long dropped = formerReplications.containsKey(files.latest()) ? id : files.latest();
      // Only a walk can make up for a file that is dropped, and it would not know the former.
      if (!formerReplications.containsKey(dropped) || files.size() > 2 * MAX_WAITING_FILES) {
        walkDue(files.dueMillis(dropped) - now);
        files.remove(dropped);
        formerReplications.remove(dropped);
      }
    }
  }

  boolean hasFileDue() {
    return files.hasDue(Time.monotonicNow());
  }

  long takeFile() {
    return files.take();
  }

  /** 0 if none was given. */
  short takeFormerReplication(long id) {
    Short former = formerReplications.remove(id);
    return former == null ? 0 : former;
  }

  /** A walk of every policy's folder. */
  void walkDue(long afterMillis) {
    walkDueMillis = Math.min(walkDueMillis, Time.monotonicNow() + afterMillis);
  }

  boolean takeWalk() {
    boolean due = walkDueMillis <= Time.monotonicNow();
    if (due) {
      walkDueMillis = Long.MAX_VALUE;
    }
    return due;
  }
}

package org.doubler.raidnode;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.apache.hadoop.hdfs.server.namenode.XAttrFeature;
import org.doubler.raid.Decision.Condition;
import org.doubler.raid.Prefix;
import org.doubler.raid.StripeRecord;

/**
 * One stripe in the NameNode's memory. There are very many, so it stays small, and its record is
 * parsed anew at each use. Only the monitor changes it.
 */
final class StripeEntry {
  /** Is told of one link. */
  interface LinkVisitor {
    void visit(int index, Session holder, boolean damaged);
  }

  private static final int DAMAGED = 1 << 8;

  final long id;

  /** Null once the stripe is sealed. */
  volatile Draft draft;

  volatile List<Prefix> prefixes = Collections.emptyList();

  /** Null unless its last task failed. */
  volatile Setback setback;

  // The monitor's own notes.
  Condition condition;
  boolean isStale;
  boolean isChanged;
  boolean isRetired;
  boolean isBeingRepaired;
  short runningTasks;

  /** Until then, Hadoop may not have heard of the replica that the last task made. */
  long expectedUntilMillis;

  /** Shared with the parity file's inode. A copy would add a quarter to the heap of a stripe. */
  private volatile XAttrFeature xattrs;

  private Session[] holders = new Session[0];
  private short[] indexesAndFlags = new short[0];

  StripeEntry(long id, XAttrFeature xattrs) {
    this.id = id;
    this.xattrs = xattrs;
  }

  StripeEntry(long id, Draft draft) {
    this.id = id;
    this.draft = draft;
  }

  boolean isSealed() {
    return draft == null;
  }

  void seal(XAttrFeature stored) {
    xattrs = stored;
    draft = null;
  }

  StripeRecord record() {
    Draft unsealed = draft;
    try {
      return unsealed == null ? ParityView.recordIn(xattrs) : unsealed.record;
    } catch (IOException e) {
      throw new UncheckedIOException("a record that was read once no longer parses", e);
    }
  }

  /** Links reported in sessions that have ended are left out. */
  synchronized void forEachLink(LinkVisitor visitor) {
    for (int at = 0; at < holders.length; at++) {
      if (holders[at].isCurrent()) {
        visitor.visit(
            indexesAndFlags[at] & 0xFF, holders[at], (indexesAndFlags[at] & DAMAGED) != 0);
      }
    }
  }

  /** Those of ended sessions count too. */
  synchronized boolean hasLinkOn(Set<String> nodeIds) {
    for (Session holder : holders) {
      if (nodeIds.contains(holder.nodeId)) {
        return true;
      }
    }
    return false;
  }

  /** A link that is known already stays damaged if it was. */
  synchronized void addLink(int index, Session holder) {
    if (find(index, holder) < 0) {
      removeIf(at -> !holders[at].isCurrent());
      holders = Arrays.copyOf(holders, holders.length + 1);
      indexesAndFlags = Arrays.copyOf(indexesAndFlags, holders.length);
      holders[holders.length - 1] = holder;
      indexesAndFlags[holders.length - 1] = (short) index;
      holder.countLinks(1);
    }
  }

  synchronized void setDamaged(int index, Session holder, boolean damaged) {
    int at = find(index, holder);
    if (at >= 0) {
      indexesAndFlags[at] = (short) (index | (damaged ? DAMAGED : 0));
    }
  }

  synchronized void removeLink(int index, Session holder) {
    int found = find(index, holder);
    removeIf(at -> at == found);
  }

  private void removeIf(IntPredicate goes) {
    int kept = 0;
    for (int at = 0; at < holders.length; at++) {
      if (goes.test(at)) {
        holders[at].countLinks(-1);
      } else {
        holders[kept] = holders[at];
        indexesAndFlags[kept++] = indexesAndFlags[at];
      }
    }
    if (kept < holders.length) {
      holders = Arrays.copyOf(holders, kept);
      indexesAndFlags = Arrays.copyOf(indexesAndFlags, kept);
    }
  }

  private int find(int index, Session holder) {
    for (int at = 0; at < holders.length; at++) {
      if (holders[at] == holder && (indexesAndFlags[at] & 0xFF) == index) {
        return at;
      }
    }
    return -1;
  }
}

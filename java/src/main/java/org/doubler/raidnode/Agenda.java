package org.doubler.raidnode;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Things to come back to, each at the earliest time that was asked for it. For one thread. */
final class Agenda<T> {
  private static final class Item<T> implements Comparable<Item<T>> {
    final T thing;
    final long dueMillis;
    final long arrival;

    Item(T thing, long dueMillis, long arrival) {
      this.thing = thing;
      this.dueMillis = dueMillis;
      this.arrival = arrival;
    }

    @Override
    public int compareTo(Item<T> other) {
      return dueMillis == other.dueMillis
          ? Long.compare(arrival, other.arrival)
          : Long.compare(dueMillis, other.dueMillis);
    }
  }

  private final NavigableSet<Item<T>> byTime = new TreeSet<>();
  private Map<T, Item<T>> byThing = new HashMap<>();
  private long arrivals;
  private int peakSize;

  void add(T thing, long atMillis) {
    Item<T> earlier = byThing.get(thing);
    if (earlier == null || atMillis < earlier.dueMillis) {
      remove(thing);
      Item<T> item = new Item<>(thing, atMillis, arrivals++);
      byThing.put(thing, item);
      byTime.add(item);
      peakSize = Math.max(peakSize, size());
    }
  }

  void remove(T thing) {
    Item<T> item = byThing.remove(thing);
    if (item != null) {
      byTime.remove(item);
    }
    if (size() < peakSize / 8) {
      // A HashMap never gives back the table that a burst made it grow.
      byThing = new HashMap<>(byThing);
      peakSize = size();
    }
  }

  boolean hasDue(long nowMillis) {
    return !byTime.isEmpty() && byTime.first().dueMillis <= nowMillis;
  }

  /** The earliest. There must be one. */
  T take() {
    T thing = byTime.first().thing;
    remove(thing);
    return thing;
  }

  /** The one that is due last. There must be one. */
  T latest() {
    return byTime.last().thing;
  }

  /** It must be on the agenda. */
  long dueMillis(T thing) {
    return byThing.get(thing).dueMillis;
  }

  int size() {
    return byThing.size();
  }
}

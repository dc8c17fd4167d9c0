package org.doubler.engine;

import java.util.LinkedHashMap;
import java.util.Map;

/** A cache of the values used most lately. Two threads may both make a missing value. */
final class Recent<K, V> {
  interface Maker<V, E extends Exception> {
    V make() throws E;
  }

  private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);
  private final int capacity;

  Recent(int capacity) {
    this.capacity = capacity;
  }

  <E extends Exception> V get(K key, Maker<V, E> maker) throws E {
    V value = find(key);
    if (value == null) {
      value = maker.make();
      keep(key, value);
    }
    return value;
  }

  private synchronized V find(K key) {
    return values.get(key);
  }

  private synchronized void keep(K key, V value) {
    values.put(key, value);
    if (values.size() > capacity) {
      values.remove(values.keySet().iterator().next());
    }
  }
}

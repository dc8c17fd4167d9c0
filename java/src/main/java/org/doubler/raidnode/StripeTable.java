package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * From a number to the stripes that have it, in 12 bytes a place where a {@code HashMap} takes over
 * 60 an entry. It is cut into shards, so that growing one never holds up a reader for long.
 */
final class StripeTable {
  static final int SHARDS = 256;

  private final Shard[] shards = new Shard[SHARDS];

  StripeTable() {
    Arrays.setAll(shards, number -> new Shard());
  }

  void add(long key, StripeEntry stripe) {
    shardOf(key).add(key, stripe);
  }

  void remove(long key, StripeEntry stripe) {
    shardOf(key).remove(key, stripe);
  }

  List<StripeEntry> get(long key) {
    return shardOf(key).get(key);
  }

  /** A copy of what one shard holds. */
  List<StripeEntry> shard(int number) {
    return shards[number].all();
  }

  private Shard shardOf(long key) {
    return shards[(int) (scramble(key) >>> 56)];
  }

  private static long scramble(long key) {
    return key * 0x9E3779B97F4A7C15L;
  }

  /** Open addressing with linear probing. A key may stand in it more than once. */
  private static final class Shard {
    private static final int MIN_PLACES = 4;

    private long[] keys = new long[MIN_PLACES];
    private StripeEntry[] values = new StripeEntry[MIN_PLACES];
    private int size;

    synchronized void add(long key, StripeEntry stripe) {
      if (4L * (size + 1) > 3L * keys.length) {
        resize();
      }
      int at = start(key);
      while (values[at] != null) {
        at = after(at);
      }
      keys[at] = key;
      values[at] = stripe;
      size++;
    }

    /** To half full, so that a table which has emptied gives its memory back. */
    private void resize() {
      long[] oldKeys = keys;
      StripeEntry[] oldValues = values;
      keys = new long[Math.max(MIN_PLACES, 2 * size)];
      values = new StripeEntry[keys.length];
      size = 0;
      for (int at = 0; at < oldKeys.length; at++) {
        if (oldValues[at] != null) {
          add(oldKeys[at], oldValues[at]);
        }
      }
    }

    synchronized void remove(long key, StripeEntry stripe) {
      int at = start(key);
      while (values[at] != null && (keys[at] != key || values[at] != stripe)) {
        at = after(at);
      }
      // Whatever follows may have probed past this place, and so is put in afresh.
      for (boolean first = true; values[at] != null; at = after(at), first = false) {
        StripeEntry value = values[at];
        values[at] = null;
        size--;
        if (!first) {
          add(keys[at], value);
        }
      }
      if (size < keys.length / 8) {
        resize();
      }
    }

    synchronized List<StripeEntry> get(long key) {
      List<StripeEntry> found = new ArrayList<>(0);
      for (int at = start(key); values[at] != null; at = after(at)) {
        if (keys[at] == key) {
          found.add(values[at]);
        }
      }
      return found;
    }

    synchronized List<StripeEntry> all() {
      return Arrays.stream(values).filter(Objects::nonNull).collect(toList());
    }

    private int start(long key) {
      return (int) (((scramble(key) >>> 24) & 0x7FFFFFFF) % keys.length);
    }

    private int after(int at) {
      return at + 1 == keys.length ? 0 : at + 1;
    }
  }
}

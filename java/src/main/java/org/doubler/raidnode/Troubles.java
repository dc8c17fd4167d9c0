package org.doubler.raidnode;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.util.Time;

/** Why work on some files last failed, for commands to tell. It keeps only the latest. */
final class Troubles {
  private static final int MAX_KEPT = 10_000;

  /** One failure. */
  static final class Trouble {
    final String reason;

    /** Whether trying again is pointless until a person acts. */
    final boolean needsPerson;

    final long atMillis = Time.monotonicNow();

    private Trouble(String reason, boolean needsPerson) {
      this.reason = reason;
      this.needsPerson = needsPerson;
    }
  }

  private final Map<Long, Trouble> byFile = new LinkedHashMap<>();
  private final Map<Long, Long> runs = new LinkedHashMap<>();

  synchronized void note(long fileId, String reason, boolean needsPerson) {
    byFile.remove(fileId);
    byFile.put(fileId, new Trouble(reason, needsPerson));
    if (byFile.size() > MAX_KEPT) {
      byFile.remove(byFile.keySet().iterator().next());
    }
  }

  /** When a command's run first asked. */
  synchronized long beginningOf(long run) {
    long began = runs.computeIfAbsent(run, any -> Time.monotonicNow());
    if (runs.size() > MAX_KEPT) {
      runs.remove(runs.keySet().iterator().next());
    }
    return began;
  }

  synchronized void clear(long fileId) {
    byFile.remove(fileId);
  }

  synchronized Optional<Trouble> of(long fileId) {
    return Optional.ofNullable(byFile.get(fileId));
  }
}

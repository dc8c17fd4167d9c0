package org.doubler.status;

import java.util.List;

/** One of {@code doctor}'s findings. */
public final class Diagnosis {
  /** From best to worst. */
  public enum Level {
    OK,
    /** DoubleR works, but could do better or may come to fail. */
    ADVICE,
    PROBLEM
  }

  /** What was found. Scripts and {@code docs/troubleshooting.md} know each by its {@link #id}. */
  public enum Check {
    NAMENODE,
    PLACEMENT,
    RAID_SETUP,
    HOOKS,
    KEYS,
    LIBRARY,
    AGENTS,
    PORTS,
    VERSIONS,
    NODES,
    RACKS,
    POLICY,
    SPARE_NODES,
    GROUPING,
    PAUSE,
    STRIPES,
    FALLBACKS,
    SILENT_DAMAGE;

    public String id() {
      return StatusTree.word(this).replace('_', '-');
    }
  }

  public final Level level;
  public final Check check;
  public final String text;

  /** The nodes or racks that it is true of, if it is not of the whole cluster. */
  public final List<String> where;

  /** What to do. Empty if all is well. */
  public final String remedy;

  Diagnosis(Level level, Check check, String text, List<String> where, String remedy) {
    this.level = level;
    this.check = check;
    this.text = text;
    this.where = where;
    this.remedy = remedy;
  }
}

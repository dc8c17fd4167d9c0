package org.doubler.raid;

import java.time.Duration;

/** One group of {@code dfs.doubler.policy.NAME.*} keys, checked. */
public final class Policy {
  private final String name;
  private final String path;
  private final CodeName code;
  private final Duration after;
  private final int stripBytes;
  private final String repair;

  Policy(String name, String path, CodeName code, Duration after, int stripBytes, String repair) {
    this.name = name;
    this.path = path;
    this.code = code;
    this.after = after;
    this.stripBytes = stripBytes;
    this.repair = repair;
  }

  public String name() {
    return name;
  }

  /** Absolute, with no scheme and no slash at the end, unless it is the root. */
  public String path() {
    return path;
  }

  public CodeName code() {
    return code;
  }

  /** How long a file must have been unmodified. */
  public Duration after() {
    return after;
  }

  public int stripBytes() {
    return stripBytes;
  }

  /** auto, sums or direct. */
  public String repair() {
    return repair;
  }

  @Override
  public String toString() {
    return String.format(
        "%s: %s as %s after %d s, strip %d, repair %s",
        name, path, code, after.toMillis() / 1000, stripBytes, repair);
  }
}

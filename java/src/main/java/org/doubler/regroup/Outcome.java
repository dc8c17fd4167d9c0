package org.doubler.regroup;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.doubler.shell.Finding.Result;

/** What came of some groups: one, those of a file, or all. */
public final class Outcome {
  /** The later, the more a reader needs to hear of it. */
  private static final List<Result> RANKS =
      Arrays.asList(
          Result.UNCHANGED, Result.DONE, Result.SKIPPED, Result.UNFINISHED, Result.FAILED);

  private final Map<Result, Long> groups = new EnumMap<>(Result.class);
  private Result result = Result.UNCHANGED;
  private String reason = "";
  private long movedBlocks;
  private long movedBytes;

  public Outcome() {}

  Outcome end(Result groupResult, String groupReason) {
    groups.put(groupResult, 1L);
    result = groupResult;
    reason = groupReason;
    return this;
  }

  Outcome skip(Obstacle obstacle) {
    return end(Result.SKIPPED, obstacle.reason());
  }

  void count(Move move) {
    movedBlocks++;
    movedBytes += move.from.bytes;
  }

  public void add(Outcome other) {
    other.groups.forEach((kind, count) -> groups.merge(kind, count, Long::sum));
    movedBlocks += other.movedBlocks;
    movedBytes += other.movedBytes;
    if (RANKS.indexOf(other.result) > RANKS.indexOf(result)) {
      result = other.result;
      reason = other.reason;
    }
  }

  /** The worst of its groups' results. */
  public Result result() {
    return result;
  }

  /** For the first group with that result, or "". */
  public String reason() {
    return reason;
  }

  public long groups(Result kind) {
    return groups.getOrDefault(kind, 0L);
  }

  public long movedBlocks() {
    return movedBlocks;
  }

  public long movedBytes() {
    return movedBytes;
  }
}

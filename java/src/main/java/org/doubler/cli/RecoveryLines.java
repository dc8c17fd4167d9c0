package org.doubler.cli;

import java.util.Optional;
import java.util.OptionalLong;
import org.doubler.status.NodeStatus;
import org.doubler.status.Recovery;
import org.doubler.status.Snapshot;

/** A recovery in words: one line for {@code status}, and a run of them for {@code --watch}. */
final class RecoveryLines {
  private String last = "";

  /** Nothing if it would only repeat the last. */
  Optional<String> next(Snapshot seen) {
    String line = of(seen);
    boolean isNews = !line.equals(last);
    last = line;
    return isNews ? Optional.of(line) : Optional.empty();
  }

  static String of(Snapshot seen) {
    Recovery recovery = seen.recovery;
    long silent = seen.count(NodeStatus.State.SILENT);
    if (recovery.left > 0) {
      return progress(seen) + lost(seen);
    }
    if (silent > 0) {
      return "Waiting for Hadoop to hear from "
          + Figures.counted(silent, "silent DataNode")
          + ", or to give up."
          + lost(seen);
    }
    if (seen.role != Snapshot.Role.ACTIVE) {
      return "Waiting for the NameNode to hear of all blocks and agents.";
    }
    if (recovery.done == 0) {
      return "No recovery is under way." + lost(seen);
    }
    return ("No recovery is under way. The last took " + time(recovery.elapsedMillis / 1000))
        + (" for " + Figures.counted(recovery.done, "stripe") + ".")
        + lost(seen);
  }

  private static String progress(Snapshot seen) {
    Recovery recovery = seen.recovery;
    long total = recovery.done + recovery.left;
    OptionalLong left = recovery.secondsLeft();
    return ("Recovering: " + recovery.done + " of " + Figures.counted(total, "stripe"))
        + (" (" + 100 * recovery.done / total + "%), ")
        + (Figures.bytes(seen.rebuiltBytesPerSecond) + "/s rebuilt, ")
        + (Figures.bytes(seen.crossRackBytesPerSecond) + "/s across racks, ")
        + (left.isPresent()
            ? Figures.counted(recovery.stripesPerSecond, "stripe")
                + "/s, about "
                + time(left.getAsLong())
                + " left."
            : "no end in sight yet.");
  }

  private static String lost(Snapshot seen) {
    long lost = seen.striped.lost + seen.raid.lost;
    return lost == 0 ? "" : " Lost: " + Figures.counted(lost, "stripe") + ".";
  }

  private static String time(long seconds) {
    if (seconds < 60) {
      return Math.max(1, seconds) + " s";
    }
    return seconds < 3600
        ? seconds / 60 + " min " + seconds % 60 + " s"
        : seconds / 3600 + " h " + seconds / 60 % 60 + " min";
  }
}

package org.doubler.report;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.doubler.regroup.Group;
import org.doubler.regroup.Move;

/** The groups of one erasure-coding policy. */
public final class PolicyFigures {
  final Cost nodeLosses = new Cost();
  long files;
  private long groups;
  private long shortGroups;
  private long dataBytes;
  private long groupsToMove;
  private long groupsWithoutRoom;
  private long blocksToMove;
  private long bytesToMove;
  private final Map<Integer, Long> byRacksToSpare = new TreeMap<>();
  private final Map<Integer, Long> byRacksToSpareAfter = new TreeMap<>();

  PolicyFigures() {}

  /** {@code moves} is empty if the cluster has no room to regroup it. */
  void count(Group group, Optional<List<Move>> moves, Group after) {
    groups++;
    shortGroups += group.isShort() ? 1 : 0;
    dataBytes += group.dataBytes();
    List<Move> made = moves.orElse(Collections.emptyList());
    groupsWithoutRoom += moves.isPresent() ? 0 : 1;
    groupsToMove += made.isEmpty() ? 0 : 1;
    blocksToMove += made.size();
    bytesToMove += Move.bytesOf(made);
    byRacksToSpare.merge(group.racksToSpare(), 1L, Long::sum);
    byRacksToSpareAfter.merge(after.racksToSpare(), 1L, Long::sum);
  }

  /** The sum over the loss of each node. */
  public Cost nodeLosses() {
    return nodeLosses;
  }

  public long files() {
    return files;
  }

  public long groups() {
    return groups;
  }

  public long shortGroups() {
    return shortGroups;
  }

  public long dataBytes() {
    return dataBytes;
  }

  public long groupsToMove() {
    return groupsToMove;
  }

  public long groupsWithoutRoom() {
    return groupsWithoutRoom;
  }

  public long blocksToMove() {
    return blocksToMove;
  }

  public long bytesToMove() {
    return bytesToMove;
  }

  /** For each number of racks, fewest first, the groups that can lose just so many. */
  public Map<Integer, Long> groupsByRacksToSpare(boolean afterRegrouping) {
    return Collections.unmodifiableMap(afterRegrouping ? byRacksToSpareAfter : byRacksToSpare);
  }
}

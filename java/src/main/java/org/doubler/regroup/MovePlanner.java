package org.doubler.regroup;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/**
 * Finds the fewest moves that take a whole group to its goal. Many threads may use it.
 *
 * <p>A rack either gives blocks or takes them, and none takes more than fit under the cap. So the
 * group is safe after any number of its moves, in any order. Of equally few moves, it prefers those
 * that leave each rack and node with the bytes that it had when the run began.
 */
public final class MovePlanner {
  private final Goal goal;
  private final Ledger ledger = new Ledger();
  private DataNodes nodes;

  public MovePlanner(Goal goal, DataNodes nodes) {
    this.goal = goal;
    this.nodes = nodes;
  }

  synchronized DataNodes nodes() {
    return nodes;
  }

  synchronized void refresh(DataNodes fresh) {
    nodes = fresh;
    ledger.noteFreshReports();
  }

  /** As {@link #plan}, and then takes the moves as made. */
  public synchronized Optional<List<Move>> rehearse(Group group) {
    Optional<List<Move>> moves = book(group);
    moves.ifPresent(all -> all.forEach(ledger::finish));
    return moves;
  }

  /** As {@link #plan}. The caller must {@link #finish} or {@link #cancel} each move. */
  synchronized Optional<List<Move>> book(Group group) {
    Optional<List<Move>> moves = plan(group);
    moves.ifPresent(all -> all.forEach(ledger::book));
    return moves;
  }

  synchronized void finish(Move move) {
    ledger.finish(move);
  }

  synchronized void cancel(Move move) {
    ledger.cancel(move);
  }

  /** Makes other nodes of the target's rack come first for a while. */
  synchronized void blameTarget(Move move) {
    ledger.blameTarget(move);
  }

  /** The moves, those out of the fullest racks first. Empty if the cluster has no room. */
  synchronized Optional<List<Move>> plan(Group group) {
    if (goal == Goal.FLAT) {
      return Optional.of(spread(group));
    }
    // As in the NameNode: a short group costs next to nothing to repair, so it stays spread.
    return group.isShort() ? Optional.of(Collections.emptyList()) : gather(group);
  }

  /** For a group with no move left: whether Hadoop would still want it on more racks. */
  synchronized boolean staysTooClose(Group group) {
    return goal == Goal.FLAT
        && group.shape().size() < Math.min(group.blocks(), nodes.racks().size());
  }

  private Optional<List<Move>> gather(Group group) {
    int cap = Math.min(nodes.placement().cap(group.blocks()), group.policy().getNumParityUnits());
    Map<String, List<Holding>> held = longestFirstByRack(group);
    Predicate<DatanodeInfo> canTake = canTake(group);
    Set<String> racks = new TreeSet<>(nodes.racks());
    racks.addAll(held.keySet());
    List<RackChoice.Offer> offers = new ArrayList<>();
    for (String rack : racks) {
      List<Holding> blocks = held.getOrDefault(rack, Collections.emptyList());
      int spare = (int) nodes.inService(rack).stream().filter(canTake).limit(cap).count();
      int capacity = Math.min(cap, blocks.size() + spare);
      offers.add(new RackChoice.Offer(rack, blocks, capacity, gainPerNode(rack)));
    }
    List<Integer> shape = RackChoice.shape(offers, group.blocks());
    if (shape.isEmpty()) {
      return Optional.empty();
    }
    if (shape.equals(group.shape())) {
      return Optional.of(Collections.emptyList());
    }
    Map<String, Integer> shares = RackChoice.best(offers, shape);
    List<DatanodeInfo> targets = new ArrayList<>();
    shares.forEach(
        (rack, share) -> {
          int has = held.getOrDefault(rack, Collections.emptyList()).size();
          targets.addAll(bestNodes(rack, canTake, Math.max(0, share - has)));
        });
    return Optional.of(movesTo(targets, held, rack -> shares.getOrDefault(rack, 0)));
  }

  /** Hadoop asks for a rack for each block, or else for every rack. Each move adds one. */
  private List<Move> spread(Group group) {
    Map<String, List<Holding>> held = longestFirstByRack(group);
    Predicate<DatanodeInfo> canTake = canTake(group);
    List<DatanodeInfo> targets =
        nodes.racks().stream()
            .filter(rack -> !held.containsKey(rack))
            .sorted(Comparator.comparingDouble(this::gainPerNode))
            .map(rack -> bestNodes(rack, canTake, 1))
            .filter(found -> !found.isEmpty())
            .limit(group.blocks() - held.size())
            .map(found -> found.get(0))
            .collect(toList());
    return movesTo(targets, held, rack -> 1);
  }

  /**
   * Empties {@code held} of a block for each target, from the racks that have more than they keep.
   */
  private List<Move> movesTo(
      List<DatanodeInfo> targets, Map<String, List<Holding>> held, ToIntFunction<String> kept) {
    List<Move> moves = new ArrayList<>();
    for (DatanodeInfo target : targets) {
      String fullest =
          held.keySet().stream()
              .filter(rack -> held.get(rack).size() > kept.applyAsInt(rack))
              .max(
                  Comparator.<String>comparingInt(rack -> held.get(rack).size())
                      .thenComparingDouble(this::gainPerNode))
              .get();
      List<Holding> blocks = held.get(fullest);
      moves.add(new Move(blocks.remove(blocks.size() - 1), target));
    }
    return moves;
  }

  /** The last of a rack is the first to go. */
  private Map<String, List<Holding>> longestFirstByRack(Group group) {
    Map<String, List<Holding>> held = new TreeMap<>();
    group.holdings().stream()
        .sorted(
            Comparator.<Holding>comparingLong(holding -> -holding.bytes)
                .thenComparingLong(holding -> ledger.gain(holding.node)))
        .forEachOrdered(
            holding ->
                held.computeIfAbsent(holding.rack(), rack -> new ArrayList<>()).add(holding));
    return held;
  }

  private List<DatanodeInfo> bestNodes(String rack, Predicate<DatanodeInfo> canTake, int count) {
    return nodes.inService(rack).stream()
        .filter(canTake)
        .sorted(
            Comparator.<DatanodeInfo>comparingInt(ledger::failures).thenComparingLong(ledger::gain))
        .limit(count)
        .collect(toList());
  }

  /**
   * Whether a node could take any block of the group. As for Hadoop's own copies, it needs room for
   * the whole group, so no disk is filled to the brim.
   */
  private Predicate<DatanodeInfo> canTake(Group group) {
    Set<String> holders = group.holdings().stream().map(Holding::nodeId).collect(toSet());
    Set<StorageType> types =
        group.holdings().stream().map(held -> held.storageType).collect(toSet());
    long longest = group.length(0);
    return node -> {
      for (StorageType type : types) {
        long free = nodes.freeBytes(node, type, longest);
        if (free == 0 || free - ledger.claimedBytes(node, type) < group.dataBytes()) {
          return false;
        }
      }
      return !holders.contains(node.getDatanodeUuid()) && !nodes.isSilent(node);
    };
  }

  private double gainPerNode(String rack) {
    return (double) ledger.gain(rack) / Math.max(1, nodes.inService(rack).size());
  }
}

package org.doubler.regroup;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;
import static org.doubler.regroup.PaperCluster.CELL_BYTES;
import static org.doubler.regroup.PaperCluster.RS_10_4;
import static org.doubler.regroup.PaperCluster.RS_3_2;
import static org.doubler.regroup.PaperCluster.RS_6_3;
import static org.doubler.regroup.PaperCluster.XOR_2_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MovePlannerTest {
  private static final long FULL_BYTES = 6L * CELL_BYTES;

  /** A small, uneven cluster in which some nodes can take nothing, and a group that lies anyhow. */
  private static final class Puzzle {
    final PaperCluster cluster;
    final Group group;
    final List<DatanodeInfo> usable = new ArrayList<>();

    Puzzle(Random random, boolean mayBeShort) {
      ErasureCodingPolicy policy =
          asList(RS_6_3, RS_6_3, RS_3_2, RS_10_4, XOR_2_1).get(random.nextInt(5));
      int k = policy.getNumDataUnits();
      int n = k + policy.getNumParityUnits();
      int[] sizes;
      do {
        sizes = random.ints(2 + random.nextInt(7), 1, 6).toArray();
      } while (Arrays.stream(sizes).sum() < n || Arrays.stream(sizes).sum() > Math.max(14, n + 4));
      cluster = new PaperCluster(sizes);
      List<DatanodeInfo> shuffled = new ArrayList<>(cluster.nodes);
      Collections.shuffle(shuffled, random);
      long bytes = (mayBeShort ? 1 : (long) k * CELL_BYTES) + random.nextInt(2 * k * CELL_BYTES);
      group = cluster.group(policy, bytes, shuffled);
      usable.addAll(shuffled.subList(0, group.blocks()));
      for (DatanodeInfo node : shuffled.subList(group.blocks(), shuffled.size())) {
        switch (random.nextInt(16)) {
          case 0:
            node.startDecommission();
            break;
          case 1:
            node.setLastUpdate(0);
            break;
          case 2:
            cluster.setDisk(node, StorageType.ARCHIVE, 1L << 50);
            break;
          case 3:
            cluster.setDisk(node, StorageType.DISK, bytes - 1);
            break;
          default:
            usable.add(node);
        }
      }
    }

    /** The least score of all the sets of nodes that the group could be on. */
    Optional<List<Long>> bruteForce(Goal goal) {
      return IntStream.range(0, 1 << usable.size())
          .filter(set -> Integer.bitCount(set) == group.blocks())
          .mapToObj(
              set ->
                  IntStream.range(0, usable.size())
                      .filter(node -> ((set >> node) & 1) == 1)
                      .mapToObj(usable::get)
                      .collect(toList()))
          .map(nodes -> score(goal, nodes))
          .filter(score -> !score.isEmpty())
          .min(MovePlannerTest::compare);
    }

    /** What matters most comes first. Empty for a grouped layout that is over the cap. */
    List<Long> score(Goal goal, List<DatanodeInfo> nodes) {
      Map<String, Long> counts = new HashMap<>();
      nodes.forEach(node -> counts.merge(node.getNetworkLocation(), 1L, Long::sum));
      List<Holding> moved =
          group.holdings().stream().filter(held -> !nodes.contains(held.node)).collect(toList());
      if (goal == Goal.FLAT) {
        return asList((long) -counts.size(), (long) moved.size());
      }
      return Collections.max(counts.values()) > group.policy().getNumParityUnits()
          ? Collections.emptyList()
          : asList(
              (long) counts.size(),
              counts.values().stream().mapToLong(count -> count * count).sum(),
              (long) moved.size(),
              moved.stream().mapToLong(held -> held.bytes).sum());
    }
  }

  private static int compare(List<Long> one, List<Long> other) {
    return IntStream.range(0, one.size())
        .map(i -> one.get(i).compareTo(other.get(i)))
        .filter(order -> order != 0)
        .findFirst()
        .orElse(0);
  }

  @ParameterizedTest
  @EnumSource(Goal.class)
  void noPlanHasFewerMovesAndEveryMoveIsSafe(Goal goal) {
    int withMoves = 0;
    for (int seed = 0; seed < 600; seed++) {
      Puzzle puzzle = new Puzzle(new Random(seed * 7919L), goal == Goal.FLAT);
      String context = "seed " + seed;
      MovePlanner planner = new MovePlanner(goal, puzzle.cluster.snapshot());
      Optional<List<Move>> plan = planner.rehearse(puzzle.group);
      Optional<List<Long>> best = puzzle.bruteForce(goal);
      assertEquals(best.isPresent(), plan.isPresent(), context);
      Group group = puzzle.group;
      List<Move> moves = plan.orElse(Collections.emptyList());
      for (int made = 1; made <= moves.size(); made++) {
        Move move = moves.get(made - 1);
        assertTrue(group.has(move.from) && puzzle.usable.contains(move.to.node), context);
        assertFalse(nodesOf(group).contains(move.to.node), context);
        group = group.after(Collections.singletonList(move));
        assertTrue(
            group.blocksByRack().get(move.to.rack()) <= group.policy().getNumParityUnits(),
            context);
        // A run that is stopped here and begun again has no more to do than this one.
        MovePlanner next = new MovePlanner(goal, puzzle.cluster.snapshot());
        assertEquals(moves.size() - made, next.plan(group).get().size(), context);
      }
      if (plan.isPresent()) {
        List<Long> score = puzzle.score(goal, nodesOf(group));
        assertEquals(best.get(), score, context);
        assertEquals(score.get(goal == Goal.FLAT ? 1 : 2), moves.size(), context);
      }
      withMoves += moves.isEmpty() ? 0 : 1;
    }
    assertTrue(withMoves > 150, withMoves + " puzzles needed a move");
  }

  private static List<DatanodeInfo> nodesOf(Group group) {
    return group.holdings().stream().map(held -> held.node).collect(toList());
  }

  @Test
  void racksAndNodesKeepTheirShareOfTheBytes() {
    PaperCluster cluster = new PaperCluster(8, 8, 8, 8, 8, 8, 8, 8, 8, 4, 4, 16);
    Random random = new Random(1);
    List<Group> groups = new ArrayList<>();
    IntStream.range(0, 2000).forEach(i -> groups.add(cluster.flat(RS_6_3, FULL_BYTES, random)));
    for (Goal goal : asList(Goal.GROUPED, Goal.FLAT)) {
      MovePlanner planner = new MovePlanner(goal, cluster.snapshot());
      Map<DatanodeInfo, Integer> gains = new HashMap<>();
      groups.replaceAll(
          group -> {
            List<Move> moves = planner.rehearse(group).get();
            assertEquals(6, moves.size());
            moves.forEach(move -> gains.merge(move.to.node, 1, Integer::sum));
            moves.forEach(move -> gains.merge(move.from.node, -1, Integer::sum));
            return group.after(moves);
          });
      // A node holds 190 blocks on average, and two thirds of them move.
      assertTrue(
          gains.values().stream().allMatch(gain -> Math.abs(gain) <= 12), goal + " " + gains);
    }
  }

  @Test
  void spaceIsNotPromisedTwice() {
    PaperCluster cluster = PaperCluster.racks(4, 3);
    for (DatanodeInfo node : cluster.nodes) {
      cluster.setDisk(node, StorageType.DISK, 0);
    }
    cluster.setDisk(cluster.rack("/2").get(2), StorageType.DISK, FULL_BYTES + CELL_BYTES);
    MovePlanner planner = new MovePlanner(Goal.GROUPED, cluster.snapshot());
    Supplier<List<Move>> next =
        () -> planner.book(cluster.lying(RS_6_3, FULL_BYTES, 3, 3, 2, 1)).get();
    Move first = next.get().get(0);
    assertEquals(1, next.get().size());
    assertEquals(0, next.get().size());
    planner.refresh(cluster.snapshot());
    assertEquals(0, next.get().size(), "both copies are still on their way");
    planner.cancel(first);
    assertEquals(1, next.get().size());
  }

  @Test
  void aShortGroupStaysSpread() {
    PaperCluster cluster = PaperCluster.racks(9, 4);
    Group group = cluster.flat(RS_6_3, 5L * CELL_BYTES, new Random(1));
    assertEquals(0, new MovePlanner(Goal.GROUPED, cluster.snapshot()).plan(group).get().size());
  }
}

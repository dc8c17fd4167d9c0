package org.doubler.regroup;

import static java.util.Arrays.asList;
import static org.doubler.regroup.PaperCluster.CELL_BYTES;
import static org.doubler.regroup.PaperCluster.RS_6_3;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.doubler.shell.Clock;
import org.doubler.shell.Finding.Result;
import org.junit.jupiter.api.Test;

class GroupMovesTest {
  private static final long ORPHAN_MILLIS = 180_000;
  private static final List<Integer> GROUPED = asList(3, 3, 3);

  /** One group, with DataNodes that copy and a NameNode that deletes, both in their own time. */
  private static class World implements GroupMoves.Site, Clock {
    final PaperCluster cluster = PaperCluster.racks(9, 5);
    final Random random;
    final Group first;
    final List<Holding> holdings;
    final TreeMap<Long, List<Runnable>> events = new TreeMap<>();
    Gate gate;
    long nowMillis;
    int requests;

    World(long seed) {
      random = new Random(seed * 7919);
      first = cluster.flat(RS_6_3, 6L * CELL_BYTES, random);
      holdings = new ArrayList<>(first.holdings());
    }

    Outcome run(Goal goal, long bytesPerSecond, long timeoutMillis) throws IOException {
      gate = new Gate(this, bytesPerSecond, nowMillis + timeoutMillis);
      Outcome outcome =
          new GroupMoves(this, new MovePlanner(goal, cluster.snapshot()), gate, this).run();
      assertFalse(gate.isAnyCopyInDoubt());
      return outcome;
    }

    Outcome run() throws IOException {
      return run(Goal.GROUPED, Long.MAX_VALUE, Integer.MAX_VALUE);
    }

    Group now() {
      ExtendedBlock block = new ExtendedBlock("pool", first.id(), first.dataBytes(), 1);
      return new Group(RS_6_3, block, 0, new ArrayList<>(holdings));
    }

    @Override
    public Optional<Group> look() {
      return Optional.of(now());
    }

    @Override
    public void move(Group group, Move move) throws IOException {
      requests++;
      land(move, 10, move.from);
    }

    /** The group must be safe without the copy that is to go, from the moment that is decided. */
    void land(Move move, long delayMillis, Holding doomed) {
      later(
          delayMillis,
          () -> {
            assertEquals(9, holdings.size(), "two moves overlap");
            holdings.add(move.to);
            List<Holding> lasting = new ArrayList<>(holdings);
            lasting.removeIf(held -> held.nodeId().equals(doomed.nodeId()));
            assertEquals(9, lasting.stream().map(held -> held.index).distinct().count());
            assertTrue(
                lasting.stream().filter(held -> held.rack().equals(move.to.rack())).count() <= 3);
            later(3_000 + random.nextInt(6_000), () -> holdings.retainAll(lasting));
          });
    }

    void later(long delayMillis, Runnable event) {
      events.computeIfAbsent(nowMillis + delayMillis, time -> new ArrayList<>()).add(event);
    }

    @Override
    public boolean wouldBeMended(Group group) {
      return false;
    }

    @Override
    public long orphanMillis() {
      return ORPHAN_MILLIS;
    }

    @Override
    public long nowMillis() {
      return nowMillis;
    }

    @Override
    public void pause(long millis) {
      long endMillis = nowMillis + millis;
      while (!events.isEmpty() && events.firstKey() <= endMillis) {
        nowMillis = events.firstKey();
        events.pollFirstEntry().getValue().forEach(Runnable::run);
      }
      nowMillis = endMillis;
    }
  }

  @Test
  void aGroupStaysSafeThroughEveryFaultAndStopAndArrivesInTheEnd() throws IOException {
    for (int seed = 0; seed < 200; seed++) {
      World world =
          new World(seed) {
            @Override
            public void move(Group group, Move move) throws IOException {
              switch (random.nextInt(8)) {
                case 0:
                  throw new BlockMover.NotMoved("the quota of threads is exceeded");
                case 1:
                  throw new IOException("the target died");
                case 2:
                  land(move, random.nextInt((int) ORPHAN_MILLIS), move.from);
                  throw new IOException("the connection broke, but the copy goes on");
                case 3:
                  // A failover loses the hint.
                  land(move, 10, move.to);
                  break;
                default:
                  super.move(group, move);
              }
            }
          };
      int runs = 0;
      while (world.run(Goal.GROUPED, Long.MAX_VALUE, world.random.nextInt(60_000)).result()
          != Result.UNCHANGED) {
        assertTrue(++runs < 100, "seed " + seed);
      }
      assertEquals(GROUPED, world.now().shape(), "seed " + seed);
    }
  }

  @Test
  void theBandwidthSpacesTheMoves() throws IOException {
    World world = new World(1);
    Outcome outcome = world.run(Goal.GROUPED, CELL_BYTES / 64, Integer.MAX_VALUE);
    assertEquals(6L * CELL_BYTES, outcome.movedBytes());
    assertEquals(
        5 * 64_000 + 8_000, (double) world.nowMillis, 8_000, "the first move need not wait");
  }

  @Test
  void aTargetThatRefusesIsPassedOverAndThenTheReasonIsTold() throws IOException {
    Set<DatanodeInfo> asked = new HashSet<>();
    World world =
        new World(1) {
          @Override
          public void move(Group group, Move move) throws IOException {
            requests++;
            asked.add(move.to.node);
            throw new BlockMover.NotMoved("it's pinned");
          }
        };
    Outcome outcome = world.run();
    assertEquals(Result.FAILED, outcome.result());
    assertTrue(
        outcome.reason().matches("cannot move block \\d from .*: it's pinned"), outcome.reason());
    assertEquals(GroupMoves.MAX_PLANS, world.requests);
    assertEquals(4, asked.size(), "each spare node of the rack");
  }

  @Test
  void aGroupThatLosesABlockIsLeftAtOnce() throws IOException {
    World world =
        new World(1) {
          @Override
          public void move(Group group, Move move) throws IOException {
            super.move(group, move);
            later(20, () -> holdings.removeIf(held -> held.index == (move.from.index + 1) % 9));
          }
        };
    assertEquals(Obstacle.DEGRADED.reason(), world.run().reason());
    assertEquals(1, world.requests);
  }

  @Test
  void nothingMovesWhileTheNameNodeKeepsBothCopies() throws IOException {
    World world =
        new World(1) {
          @Override
          public void move(Group group, Move move) {
            requests++;
            holdings.add(move.to);
          }
        };
    Outcome outcome = world.run();
    assertEquals(Result.FAILED, outcome.result());
    assertEquals(GroupMoves.NOT_DELETED, outcome.reason());
    assertTrue(world.gate.isShut(), "no other group should begin");
    assertEquals(1, world.requests);
  }

  @Test
  void aGroupThatFullRacksKeepFromSpreadingIsReported() throws IOException {
    World world = new World(1);
    world.holdings.clear();
    world.holdings.addAll(world.cluster.lying(RS_6_3, 6L * CELL_BYTES, 3, 3, 3).holdings());
    world.cluster.nodes.forEach(node -> world.cluster.setDisk(node, StorageType.DISK, 0));
    assertEquals(
        Obstacle.NO_ROOM.reason(),
        world.run(Goal.FLAT, Long.MAX_VALUE, Integer.MAX_VALUE).reason());
  }

  @Test
  void aGroupThatTheNameNodeTakesUpIsLeftToIt() throws IOException {
    World world =
        new World(1) {
          @Override
          public boolean wouldBeMended(Group group) {
            return !cluster.snapshot().placement().accepts(group.blocksByRack(), false);
          }
        };
    world.holdings.clear();
    world.holdings.addAll(world.cluster.lying(RS_6_3, 6L * CELL_BYTES, 3, 3, 3).holdings());
    world.later(
        200_000,
        () -> {
          assertEquals(
              5, world.now().shape().size(), "the first layout that grouping off does not accept");
          world.holdings.clear();
          world.holdings.addAll(world.first.holdings());
        });
    assertEquals(Result.DONE, world.run(Goal.FLAT, Long.MAX_VALUE, Integer.MAX_VALUE).result());
    assertEquals(2, world.requests);
  }
}

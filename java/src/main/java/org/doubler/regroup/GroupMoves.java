package org.doubler.regroup;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.doubler.shell.Clock;
import org.doubler.shell.Finding.Result;
import org.doubler.shell.Hdfs;

/**
 * Takes one group to its goal, a move at a time. Each move begins only when the NameNode shows the
 * group whole and just as the plan expects. Whatever else it shows, the plan is made anew.
 */
final class GroupMoves {
  /** The group's cluster. */
  interface Site {
    /** Empty once the group is gone. */
    Optional<Group> look() throws IOException;

    /** Returns when the target has the block, and may throw {@link BlockMover.NotMoved}. */
    void move(Group group, Move move) throws IOException;

    /** Whether the NameNode would start to move a block itself, if it checked the group. */
    boolean wouldBeMended(Group group);

    /** How long a DataNode may go on with a copy after its caller has gone. */
    long orphanMillis();
  }

  static final int MAX_PLANS = 5;

  /** Hadoop gives up on a copy of its own after this long. */
  static final long SETTLING_MILLIS = 300_000;

  static final String NOT_DELETED =
      "the NameNode has kept both copies of a block for five minutes. After a failover it deletes"
          + " none until the DataNodes have reported: see hdfs dfsadmin -triggerBlockReport";

  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 2_000;

  private final Site site;
  private final MovePlanner planner;
  private final Gate gate;
  private final Clock clock;
  private final Outcome outcome = new Outcome();
  private String setback = "";
  private boolean isDeletionStuck;

  GroupMoves(Site site, MovePlanner planner, Gate gate, Clock clock) {
    this.site = site;
    this.planner = planner;
    this.gate = gate;
    this.clock = clock;
  }

  Outcome run() throws IOException {
    for (int plans = 0; ; plans++) {
      Optional<Group> seen = awaitSettled();
      if (!seen.isPresent()) {
        return outcome.skip(Obstacle.GONE);
      }
      if (hasSpareCopy(seen.get())) {
        return gate.isShut() && !isDeletionStuck
            ? outcome.end(Result.UNFINISHED, "")
            : outcome.end(Result.FAILED, NOT_DELETED);
      }
      Optional<Obstacle> obstacle = seen.get().obstacle(planner.nodes());
      if (obstacle.isPresent()) {
        return outcome.skip(obstacle.get());
      }
      Optional<List<Move>> plan = planner.book(seen.get());
      if (!plan.isPresent() || (plan.get().isEmpty() && planner.staysTooClose(seen.get()))) {
        return outcome.skip(Obstacle.NO_ROOM);
      }
      List<Move> left = new ArrayList<>(plan.get());
      try {
        if (left.isEmpty()) {
          return outcome.end(plans == 0 ? Result.UNCHANGED : Result.DONE, "");
        }
        if (gate.isShut()) {
          return outcome.end(Result.UNFINISHED, "");
        }
        if (plans == MAX_PLANS) {
          return outcome.end(Result.FAILED, setback);
        }
        follow(seen.get(), left);
      } finally {
        left.forEach(planner::cancel);
      }
    }
  }

  /** Removes from {@code left} the moves that it makes. */
  private void follow(Group start, List<Move> left) throws IOException {
    setback = "something else keeps moving its blocks";
    for (Group expected = start; !left.isEmpty(); ) {
      Move move = left.get(0);
      gate.awaitTurn(move.from.bytes);
      if (!isReady(site.look(), expected) || !copy(expected, move)) {
        return;
      }
      planner.finish(left.remove(0));
      outcome.count(move);
      expected = expected.after(Collections.singletonList(move));
      Optional<Group> settled = awaitSettled();
      if (settled.filter(this::hasSpareCopy).isPresent() && !gate.isShut()) {
        // The cause is hardly this group's own, so each further move would leave a copy too.
        gate.shut();
        isDeletionStuck = true;
      }
      if (!isReady(settled, expected)) {
        return;
      }
      if (!left.isEmpty() && site.wouldBeMended(expected)) {
        // Our move has made the NameNode check the group, and two movers could pick one target.
        gate.awaitTurn(Move.bytesOf(left));
        await(group -> !site.wouldBeMended(group), SETTLING_MILLIS, gate::isShut);
        return;
      }
    }
  }

  private boolean isReady(Optional<Group> seen, Group expected) {
    return seen.filter(
            group -> group.liesAs(expected) && !group.obstacle(planner.nodes()).isPresent())
        .isPresent();
  }

  /** Whether the NameNode has heard of the new copy. An exception leaves that in doubt for good. */
  private boolean copy(Group group, Move move) throws IOException {
    if (!gate.enter()) {
      return false;
    }
    String failure = "the NameNode never showed the new copy";
    boolean mayArrive = true;
    try {
      site.move(group, move);
    } catch (IOException e) {
      failure = Hdfs.reasonOf(e);
      mayArrive = !(e instanceof BlockMover.NotMoved);
    }
    Predicate<Group> hasArrived = now -> now.has(move.to);
    boolean isCopied =
        mayArrive
            && await(hasArrived, site.orphanMillis(), () -> false).filter(hasArrived).isPresent();
    gate.leave();
    if (!isCopied) {
      setback = "cannot move " + move + ": " + failure;
      planner.blameTarget(move);
      clock.pause(LONGEST_PAUSE_MILLIS);
    }
    return isCopied;
  }

  /** While a block has two copies, nothing tells which of them the NameNode is about to delete. */
  private Optional<Group> awaitSettled() throws IOException {
    return await(group -> !hasSpareCopy(group), SETTLING_MILLIS, gate::isShut);
  }

  private boolean hasSpareCopy(Group group) {
    return group.obstacle(planner.nodes()).equals(Optional.of(Obstacle.DUPLICATE));
  }

  /** The last look, whether or not it passes the test. */
  private Optional<Group> await(
      Predicate<Group> test, long limitMillis, BooleanSupplier isPointless) throws IOException {
    long endMillis = clock.nowMillis() + limitMillis;
    for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      Optional<Group> seen = site.look();
      if (!seen.isPresent()
          || test.test(seen.get())
          || clock.nowMillis() >= endMillis
          || isPointless.getAsBoolean()) {
        return seen;
      }
      clock.pause(pause);
    }
  }
}

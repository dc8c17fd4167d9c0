package org.doubler.regroup;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.util.Daemon;
import org.apache.hadoop.util.ShutdownHookManager;
import org.doubler.namenode.PlacementNotice.Placement;
import org.doubler.shell.Clock;
import org.doubler.shell.Finding.Result;
import org.doubler.shell.Hdfs;

/**
 * One run of {@code regroup}. It remembers nothing: the next run reads the rest from the NameNode.
 */
public final class Regrouping {
  private static final long NODES_LIFE_MILLIS = 15_000;
  private static final long TICK_MILLIS = 200;

  /** Within the 30 s that Hadoop gives a shutdown hook. */
  private static final long LAST_COPIES_MILLIS = 25_000;

  private final Hdfs hdfs;
  private final Goal goal;
  private final Observer observer;
  private final Clock clock = Clock.SYSTEM;
  private final MovePlanner planner;
  private final NameNodePlacement nameNodes;
  private final AtomicLong movedBytes = new AtomicLong();
  private long nodesReadMillis = clock.nowMillis();
  private long totalBytes;
  private long listedFiles;

  public Regrouping(Hdfs hdfs, Goal goal, Observer observer) throws IOException {
    this.hdfs = hdfs;
    this.goal = goal;
    this.observer = observer;
    planner = new MovePlanner(goal, DataNodes.of(hdfs));
    nameNodes = new NameNodePlacement(hdfs);
  }

  /** Tells what {@link #run} would do, and changes nothing. */
  public void rehearse() throws IOException {
    nameNodes.objection(goal).ifPresent(why -> observer.caution("a real run would refuse: " + why));
    nameNodes.cautions(goal).forEach(observer::caution);
    hdfs.walk(rehearsal(observer::ended));
  }

  private interface Sink {
    void accept(String path, Outcome file) throws IOException;
  }

  private Hdfs.Visitor rehearsal(Sink sink) {
    MovePlanner onPaper = new MovePlanner(goal, planner.nodes());
    return (path, status) -> {
      observer.listed(++listedFiles);
      Optional<StripedFile> file = StripedFile.of(path, status);
      if (file.isPresent()) {
        Outcome whole = new Outcome();
        for (Group group : file.get().groups()) {
          whole.add(foresee(file.get(), group, onPaper::rehearse));
        }
        sink.accept(hdfs.spell(path), whole);
      }
    };
  }

  private Outcome foresee(
      StripedFile file, Group group, Function<Group, Optional<List<Move>>> plan) {
    Outcome outcome = new Outcome();
    Optional<Obstacle> obstacle =
        file.isOpen() ? Optional.of(Obstacle.OPEN) : group.obstacle(planner.nodes());
    if (obstacle.isPresent()) {
      return outcome.skip(obstacle.get());
    }
    Optional<List<Move>> moves = plan.apply(group);
    if (!moves.isPresent() || (moves.get().isEmpty() && planner.staysTooClose(group))) {
      return outcome.skip(Obstacle.NO_ROOM);
    }
    if (moves.get().isEmpty()) {
      return outcome.end(Result.UNCHANGED, "");
    }
    if (goal == Goal.FLAT && nameNodes.isAnywhere(Placement.HADOOPS)) {
      return outcome.skip(Obstacle.HADOOP_SPREADS);
    }
    moves.get().forEach(outcome::count);
    return outcome.end(Result.DONE, "");
  }

  /**
   * Moves the blocks.
   *
   * @param parallel how many groups may be on their way at once
   * @param timeout no move begins after this long
   */
  public void run(long bytesPerSecond, int parallel, Duration timeout) throws IOException {
    Optional<String> objection = nameNodes.objection(goal);
    if (objection.isPresent()) {
      throw new IOException(objection.get());
    }
    Gate gate = new Gate(clock, bytesPerSecond, clock.nowMillis() + timeout.toMillis());
    try (BlockMover mover = new BlockMover(hdfs)) {
      BalancerLock lock = BalancerLock.take(hdfs.fs(), clock);
      long orphansEndMillis = clock.nowMillis() + Math.max(0, orphanMillis() - lock.idleMillis());
      Runnable release =
          () -> lock.release(gate.isAnyCopyInDoubt() || clock.nowMillis() < orphansEndMillis);
      Runnable onSignal =
          () -> {
            awaitLastCopies(gate);
            release.run();
          };
      ShutdownHookManager hooks = ShutdownHookManager.get();
      hooks.addShutdownHook(onSignal, FileSystem.SHUTDOWN_HOOK_PRIORITY + 1);
      try (Crew crew = new Crew(mover, gate, lock, parallel)) {
        nameNodes.cautions(goal).forEach(observer::caution);
        awaitOrphans(orphansEndMillis, gate);
        long countingFromMillis = clock.nowMillis();
        hdfs.walkSilently(rehearsal((path, file) -> totalBytes += file.movedBytes()));
        // Or a namespace that takes longer to list than the timeout would never be begun.
        gate.extend(clock.nowMillis() - countingFromMillis);
        lock.requireHeld();
        hdfs.walk(crew::take);
        crew.awaitFewerThan(1);
      } finally {
        // Also while the JVM is ending, since our caller is about to close the file system.
        release.run();
        if (!hooks.isShutdownInProgress()) {
          hooks.removeShutdownHook(onSignal);
        }
      }
    }
  }

  /**
   * A target learns that its caller has gone at its second sign of life. Each is due after half a
   * timeout, and may be a whole one late if the source stalls.
   */
  private long orphanMillis() {
    return 3L * hdfs.fs().getClient().getConf().getSocketTimeout();
  }

  private void awaitOrphans(long endMillis, Gate gate) throws InterruptedIOException {
    long seconds = (endMillis - clock.nowMillis() + 999) / 1000;
    if (seconds > 0) {
      observer.caution(
          "an earlier run was cut off, so this one waits " + seconds + " s for its copies to end");
    }
    while (clock.nowMillis() < endMillis && !gate.isShut()) {
      clock.pause(TICK_MILLIS);
    }
  }

  private void awaitLastCopies(Gate gate) {
    gate.shut();
    long endMillis = clock.nowMillis() + LAST_COPIES_MILLIS;
    try {
      while (gate.isAnyCopyInDoubt() && clock.nowMillis() < endMillis) {
        clock.pause(TICK_MILLIS);
      }
    } catch (InterruptedIOException outOfTime) {
      // The lock's file then stays, and tells the next run.
    }
  }

  private void tick(BalancerLock lock) throws IOException {
    observer.moved(movedBytes.get(), totalBytes);
    if (clock.nowMillis() - nodesReadMillis > NODES_LIFE_MILLIS) {
      planner.refresh(DataNodes.of(hdfs));
      lock.requireHeld();
      nodesReadMillis = clock.nowMillis();
    }
  }

  /** The threads that move groups. The walk waits for a free one, so nothing queues. */
  private final class Crew implements Closeable {
    private final BlockMover mover;
    private final Gate gate;
    private final BalancerLock lock;
    private final int size;
    private final ExecutorService threads;
    private final CompletionService<Outcome> ends;
    private final IdentityHashMap<Future<Outcome>, FileInHand> running = new IdentityHashMap<>();

    /** A snapshot shows a group under a second path, and two plans for it could break the cap. */
    private final Set<Long> movingGroups = ConcurrentHashMap.newKeySet();

    private boolean duplicatesLinger;

    Crew(BlockMover mover, Gate gate, BalancerLock lock, int size) {
      this.lock = lock;
      this.mover = mover;
      this.gate = gate;
      this.size = size;
      threads = Executors.newFixedThreadPool(size, new Daemon.DaemonFactory());
      ends = new ExecutorCompletionService<>(threads);
    }

    void take(String path, HdfsLocatedFileStatus status) throws IOException {
      tick(lock);
      Optional<StripedFile> striped = StripedFile.of(path, status);
      if (!striped.isPresent()) {
        return;
      }
      StripedFile file = striped.get();
      FileInHand inHand = new FileInHand(hdfs.spell(path));
      for (Group group : file.groups()) {
        Outcome foreseen = foresee(file, group, planner::plan);
        // An interrupted run leaves duplicates, which are worth waiting out until one has stayed.
        boolean isSettling =
            !duplicatesLinger && foreseen.reason().equals(Obstacle.DUPLICATE.reason());
        if (foreseen.result() != Result.DONE && !isSettling) {
          inHand.outcome.add(foreseen);
        } else if (gate.isShut()) {
          inHand.outcome.add(new Outcome().end(Result.UNFINISHED, ""));
        } else {
          awaitFewerThan(movingGroups.contains(group.id()) ? 1 : size);
          movingGroups.add(group.id());
          inHand.parts++;
          GroupMoves moves =
              new GroupMoves(new GroupSite(file, group, mover), planner, gate, clock);
          running.put(
              ends.submit(
                  () -> {
                    try {
                      return moves.run();
                    } finally {
                      movingGroups.remove(group.id());
                    }
                  }),
              inHand);
        }
      }
      inHand.endPart();
    }

    void awaitFewerThan(int groups) throws IOException {
      try {
        while (running.size() >= groups) {
          Future<Outcome> ended = ends.poll(TICK_MILLIS, TimeUnit.MILLISECONDS);
          if (ended != null) {
            FileInHand file = running.remove(ended);
            duplicatesLinger |= ended.get().reason().equals(GroupMoves.NOT_DELETED);
            file.outcome.add(ended.get());
            file.endPart();
          }
          tick(lock);
        }
      } catch (ExecutionException e) {
        throw new IOException(Hdfs.reasonOf(e.getCause()), e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while moving blocks");
      }
    }

    @Override
    public void close() {
      awaitLastCopies(gate);
      threads.shutdownNow();
    }
  }

  /** A file whose groups have not all ended. */
  private final class FileInHand {
    final String path;
    final Outcome outcome = new Outcome();

    /** Its groups that are on their way, and one more until all have been looked at. */
    int parts = 1;

    FileInHand(String path) {
      this.path = path;
    }

    void endPart() throws IOException {
      if (--parts == 0) {
        observer.ended(path, outcome);
      }
    }
  }

  private final class GroupSite implements GroupMoves.Site {
    private final StripedFile file;
    private final Group listed;
    private final BlockMover mover;

    GroupSite(StripedFile file, Group listed, BlockMover mover) {
      this.file = file;
      this.listed = listed;
      this.mover = mover;
    }

    @Override
    public Optional<Group> look() throws IOException {
      return file.lookAgain(hdfs, listed);
    }

    @Override
    public void move(Group group, Move move) throws IOException {
      mover.move(group, move);
      movedBytes.addAndGet(move.from.bytes);
    }

    @Override
    public boolean wouldBeMended(Group group) {
      boolean grouping = nameNodes.isAnywhere(Placement.GROUPING_ON);
      return !planner.nodes().placement().accepts(group.blocksByRack(), grouping);
    }

    @Override
    public long orphanMillis() {
      return Regrouping.this.orphanMillis();
    }
  }
}

package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.util.Time;
import org.doubler.raid.Blocks;
import org.doubler.raid.Division;
import org.doubler.raid.Member;
import org.doubler.raid.Packing;
import org.doubler.raid.Piece;
import org.doubler.raid.StripeRecord;

/** Blocks on their way into drafts: whole batches in a queue, and leftovers that wait for mates. */
final class Intake {
  private static final int FULL_QUEUE = 1000;
  private static final int SHORT_QUEUE = 16;
  private static final int MAX_LEFTOVERS = 10_000;
  private static final int MAX_SHORT_STRIPES = 8;
  private static final int QUIET_HEARTBEATS = 2;
  private static final int PATIENT_HEARTBEATS = 10;

  /** The data of one stripe to be. */
  static final class Batch {
    final Recipe recipe;
    final List<Piece> pieces;

    Batch(Recipe recipe, List<Piece> pieces) {
      this.recipe = recipe;
      this.pieces = pieces;
    }
  }

  private static final class Pool {
    final Map<Long, Piece> pieces = new LinkedHashMap<>();
    final Deque<StripeEntry> shortStripes = new ArrayDeque<>();
    boolean hasNews;
    long firstNewsMillis;
    long lastNewsMillis;
  }

  private final long heartbeatMillis;
  private final Deque<Batch> queue = new ArrayDeque<>();
  private final Map<Recipe, Pool> pools = new HashMap<>();

  /** Commands read these two. */
  private final Set<Long> queuedBlocks = ConcurrentHashMap.newKeySet();

  private final Set<Long> lonelyBlocks = ConcurrentHashMap.newKeySet();

  /** Leftovers at one replica, whose stripe is due to go. */
  private final Set<Long> exposedBlocks = new HashSet<>();

  Intake(long heartbeatMillis) {
    this.heartbeatMillis = heartbeatMillis;
  }

  void offer(Recipe recipe, Division division, boolean exposed) {
    division.stripes().forEach(pieces -> enqueue(recipe, pieces));
    for (Piece piece : division.leftovers()) {
      boolean newlyExposed = exposed && exposedBlocks.add(idOf(piece));
      addLeftover(recipe, piece, newlyExposed);
    }
  }

  /** For what remains of a batch when some of it has changed. */
  void putBack(Recipe recipe, Piece piece) {
    addLeftover(recipe, piece, true);
  }

  private void addLeftover(Recipe recipe, Piece piece, boolean isNews) {
    Pool pool = pools.computeIfAbsent(recipe, any -> new Pool());
    Piece old = pool.pieces.put(idOf(piece), piece);
    if (isNews
        || old == null
        || old.allowanceBytes() != piece.allowanceBytes()
        || !Blocks.same(old.block(), piece.block())) {
      lonelyBlocks.remove(idOf(piece));
      pool.lastNewsMillis = Time.monotonicNow();
      pool.firstNewsMillis = pool.hasNews ? pool.firstNewsMillis : pool.lastNewsMillis;
      pool.hasNews = true;
    }
  }

  /** A sound stripe with room, which new leftovers may take into theirs. */
  void noteShort(StripeEntry stripe, Recipe recipe) {
    Deque<StripeEntry> known = pools.computeIfAbsent(recipe, any -> new Pool()).shortStripes;
    if (!known.contains(stripe)) {
      known.addFirst(stripe);
      if (known.size() > MAX_SHORT_STRIPES) {
        known.removeLast();
      }
    }
  }

  /**
   * Packs each pool whose leftovers have stopped coming, or have waited long enough.
   *
   * @param moreIsComing whether a walk is under way
   * @return the exposed pieces that found no mates, and so need their replicas back
   */
  List<Piece> pack(boolean moreIsComing) {
    long now = Time.monotonicNow();
    List<Piece> stranded = new ArrayList<>();
    pools.forEach(
        (recipe, pool) -> {
          boolean quiet =
              !moreIsComing && now - pool.lastNewsMillis >= QUIET_HEARTBEATS * heartbeatMillis;
          boolean overdue = now - pool.firstNewsMillis >= PATIENT_HEARTBEATS * heartbeatMillis;
          boolean ripe = queue.size() < SHORT_QUEUE && (quiet || overdue);
          if (pool.hasNews && (ripe || pool.pieces.size() >= MAX_LEFTOVERS)) {
            pack(recipe, pool, stranded);
          }
        });
    return stranded;
  }

  private void pack(Recipe recipe, Pool pool, List<Piece> stranded) {
    pool.hasNews = false;
    pool.pieces.keySet().removeAll(queuedBlocks);
    pool.shortStripes.removeIf(stripe -> stripe.isRetired || stripe.isStale);
    List<List<Piece>> absorbable =
        pool.shortStripes.stream()
            .map(stripe -> piecesOf(stripe.record()))
            .filter(
                pieces ->
                    pieces.stream()
                        .noneMatch(p -> isQueued(p.block()) || pool.pieces.containsKey(idOf(p))))
            .collect(toList());
    Packing packing = Packing.absorbing(recipe.shape, pool.pieces.values(), absorbable);
    for (List<Piece> pieces : packing.stripes()) {
      enqueue(recipe, pieces);
      pieces.forEach(piece -> pool.pieces.remove(idOf(piece)));
    }
    for (Piece piece : packing.unplaced()) {
      lonelyBlocks.add(idOf(piece));
      if (exposedBlocks.remove(idOf(piece))) {
        stranded.add(piece);
      }
    }
    // The hourly walk brings back those of the oldest that still exist.
    for (Iterator<Long> oldest = pool.pieces.keySet().iterator();
        pool.pieces.size() > MAX_LEFTOVERS / 2;
        oldest.remove()) {
      lonelyBlocks.remove(oldest.next());
    }
  }

  /** Each member can pay at least its share of the parity that it has now. */
  private static List<Piece> piecesOf(StripeRecord record) {
    long share =
        record.parity().stream().mapToLong(Member::length).sum() / record.data().size() + 1;
    return record.data().stream()
        .map(
            m ->
                new Piece(
                    m.block(),
                    m.fileId(),
                    m.formerReplication(),
                    Math.max(share, (m.formerReplication() - 1) * m.length())))
        .collect(toList());
  }

  private void enqueue(Recipe recipe, List<Piece> pieces) {
    queue.add(new Batch(recipe, pieces));
    for (Piece piece : pieces) {
      queuedBlocks.add(idOf(piece));
      lonelyBlocks.remove(idOf(piece));
      exposedBlocks.remove(idOf(piece));
    }
  }

  Optional<Batch> take() {
    Batch batch = queue.poll();
    if (batch != null) {
      batch.pieces.forEach(piece -> queuedBlocks.remove(idOf(piece)));
    }
    return Optional.ofNullable(batch);
  }

  /** Forgets all that waits. A walk, and a look at each stripe, find it again. */
  void clear() {
    queue.clear();
    pools.clear();
    queuedBlocks.clear();
    lonelyBlocks.clear();
    exposedBlocks.clear();
  }

  boolean isQueued(Block block) {
    return queuedBlocks.contains(block.getBlockId());
  }

  /** Whether the block was last found to have too few mates to pay for a stripe. */
  boolean isLonely(Block block) {
    return lonelyBlocks.contains(block.getBlockId());
  }

  /** Whoever can come back later should, so that the queue stays bounded. */
  boolean isFull() {
    return queue.size() >= FULL_QUEUE;
  }

  int backlog() {
    return queue.size() + (int) pools.values().stream().filter(pool -> pool.hasNews).count();
  }

  private static long idOf(Piece piece) {
    return piece.block().getBlockId();
  }
}

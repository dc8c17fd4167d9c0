package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.util.Time;
import org.doubler.raid.Decision;

/**
 * Notices which stripes may need work: from nodes, from Hadoop's missing blocks, and by a sweep.
 */
final class Watcher {
  private static final int MIN_SWEEP_HEARTBEATS = 10;
  private static final int SWEEP_MILLIS = 600_000;
  private static final int MIN_STRIPES_A_SECOND = 100;
  private static final int MAX_STRIPES_A_SECOND = 5000;
  private static final int MAX_MISSING_BLOCKS_SEEN = 5000;

  private final Shared shared;
  private final Chores chores;
  private Iterator<StripeEntry> ofShard = Collections.emptyIterator();
  private int nextShard = StripeTable.SHARDS;
  private long sweepBeganMillis = Time.monotonicNow();
  private long sweptMillis = sweepBeganMillis;
  private long missingBlocks;

  Watcher(Shared shared, Chores chores) {
    this.shared = shared;
    this.chores = chores;
  }

  void everythingChanged() {
    shared.index.forEach(chores::changed);
  }

  /** Any change of nodes may also give a stripe that is not as it should be the place it lacked. */
  void nodesChanged(Set<String> nodeIds) {
    if (!nodeIds.isEmpty()) {
      shared.index.forEach(
          stripe -> {
            if (stripe.condition != Decision.Condition.SOUND
                || stripe.isStale
                || stripe.hasLinkOn(nodeIds)) {
              chores.changed(stripe);
            }
          });
    }
  }

  /** Corrupt blocks are on that list too. Whatever lies beyond its start, the sweep finds. */
  void lookAtMissingBlocks() throws IOException {
    long count = shared.namespace.blocks.getMissingBlocksCount();
    if (count > 0 && count != missingBlocks && shared.index.size() > 0) {
      List<Block> missing = shared.namespace.read(this::firstMissingBlocks);
      for (Block block : missing) {
        Stream.concat(shared.index.withBlockId(block).stream(), ownerOfParity(block))
            .filter(stripe -> stripe.condition == Decision.Condition.SOUND)
            .forEach(chores::changed);
      }
    }
    missingBlocks = count;
  }

  private Stream<StripeEntry> ownerOfParity(Block block) {
    return shared
        .index
        .byId(((BlockInfo) block).getBlockCollectionId())
        .map(Stream::of)
        .orElseGet(Stream::empty);
  }

  private List<Block> firstMissingBlocks() {
    List<Block> blocks = new ArrayList<>();
    Iterator<BlockInfo> all = shared.namespace.blocks.getCorruptReplicaBlockIterator();
    while (all.hasNext() && blocks.size() < MAX_MISSING_BLOCKS_SEEN) {
      blocks.add(all.next());
    }
    return blocks;
  }

  /** Goes round all stripes in ten minutes, unless that would be too slow or too costly. */
  void sweep() {
    long now = Time.monotonicNow();
    long perSecond =
        Math.max(
            MIN_STRIPES_A_SECOND,
            Math.min(MAX_STRIPES_A_SECOND, shared.index.size() * 1000L / SWEEP_MILLIS));
    long left = Math.min(now - sweptMillis, 10_000) * perSecond / 1000;
    sweptMillis = now;
    if (nextShard == StripeTable.SHARDS
        && !ofShard.hasNext()
        && now - sweepBeganMillis >= MIN_SWEEP_HEARTBEATS * shared.rules.heartbeatMillis) {
      nextShard = 0;
      sweepBeganMillis = now;
      missingBlocks = 0;
    }
    while (left > 0 && (ofShard.hasNext() || nextShard < StripeTable.SHARDS)) {
      if (ofShard.hasNext()) {
        chores.changed(ofShard.next());
        left--;
      } else {
        ofShard = shared.index.shard(nextShard++).iterator();
      }
    }
  }
}

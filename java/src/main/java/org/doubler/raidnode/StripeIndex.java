package org.doubler.raidnode;

import static java.util.stream.Collectors.toSet;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.raid.Member;
import org.doubler.raid.Prefix;
import org.doubler.raid.StripeRecord;

/** Every stripe and draft, by its ID and by its data blocks. Any thread may read it. */
final class StripeIndex {
  private final StripeTable byId = new StripeTable();
  private final StripeTable byBlock = new StripeTable();
  private final AtomicInteger size = new AtomicInteger();

  void add(StripeEntry stripe) {
    byId.add(stripe.id, stripe);
    blockIds(stripe).forEach(block -> byBlock.add(block, stripe));
    size.incrementAndGet();
  }

  void remove(StripeEntry stripe) {
    byId.remove(stripe.id, stripe);
    blockIds(stripe).forEach(block -> byBlock.remove(block, stripe));
    size.decrementAndGet();
  }

  /** A truncate under a snapshot gives the prefix a block ID of its own. */
  void setPrefixes(StripeEntry stripe, List<Prefix> prefixes) {
    Set<Long> before = blockIds(stripe);
    stripe.prefixes = prefixes;
    Set<Long> after = blockIds(stripe);
    after.stream().filter(id -> !before.contains(id)).forEach(id -> byBlock.add(id, stripe));
    before.stream().filter(id -> !after.contains(id)).forEach(id -> byBlock.remove(id, stripe));
  }

  private static Set<Long> blockIds(StripeEntry stripe) {
    return Stream.concat(
            stripe.record().data().stream().map(Member::block),
            stripe.prefixes.stream().map(Prefix::block))
        .map(Block::getBlockId)
        .collect(toSet());
  }

  Optional<StripeEntry> byId(long id) {
    return byId.get(id).stream().findFirst();
  }

  /** Those with any generation of the block as data or as a prefix, the newest first. */
  List<StripeEntry> withBlockId(Block block) {
    List<StripeEntry> stripes = byBlock.get(block.getBlockId());
    stripes.sort(Comparator.comparingLong(stripe -> -stripe.id));
    return stripes;
  }

  /** The index of the member whose bytes, or first bytes, this generation of a block has. */
  static OptionalInt indexOf(StripeEntry stripe, StripeRecord record, Block block) {
    return IntStream.concat(
            record.data().stream()
                .filter(member -> Block.matchingIdAndGenStamp(member.block(), block))
                .mapToInt(Member::index),
            stripe.prefixes.stream()
                .filter(prefix -> Block.matchingIdAndGenStamp(prefix.block(), block))
                .mapToInt(Prefix::index))
        .findFirst();
  }

  /** A part of all stripes, for {@code number} below {@link StripeTable#SHARDS}. */
  List<StripeEntry> shard(int number) {
    return byId.shard(number);
  }

  void forEach(Consumer<StripeEntry> visit) {
    IntStream.range(0, StripeTable.SHARDS).forEach(number -> shard(number).forEach(visit));
  }

  int size() {
    return size.get();
  }
}

package org.doubler.client;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.util.Time;
import org.doubler.hadoop.ReplicatedStream;
import org.doubler.hadoop.RetryPause;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which blocks of one stream go to agents. A block does so for a heartbeat after Hadoop has
 * run out of replicas for it. Then Hadoop tries again, and so finds a block that has been restored.
 */
final class Detours {
  private static final Logger LOG = LoggerFactory.getLogger(Detours.class);

  /** How often a read goes back to Hadoop with no pause, and no progress. */
  private static final int MAX_RETRIES = 3;

  /** What a read wants of a block that turns out to be missing. */
  interface Wish {
    /** Where the read has come to, in the file. */
    long position();

    /** Whether this call of Hadoop's stream has read other blocks already. */
    boolean hasPassedABlock();

    Optional<RebuiltRange> askOf(MissingBlock block) throws IOException;
  }

  private static final class Detour {
    final MissingBlock block;
    final long untilMillis;

    Detour(MissingBlock block, long untilMillis) {
      this.block = block;
      this.untilMillis = untilMillis;
    }

    boolean isOver() {
      return Time.monotonicNow() >= untilMillis;
    }
  }

  private final ReplicatedStream hadoops;
  private final Agents agents;
  private final long heartbeatMillis;
  private final Suspects suspects = new Suspects(Time::monotonicNow);
  private final NavigableMap<Long, Detour> byStart = new ConcurrentSkipListMap<>();

  Detours(ReplicatedStream hadoops, Agents agents, long heartbeatMillis) {
    this.hadoops = hadoops;
    this.agents = agents;
    this.heartbeatMillis = heartbeatMillis;
  }

  boolean isEmpty() {
    return byStart.isEmpty();
  }

  /** Empty unless the block was missing a moment ago, and an agent serves it. */
  Optional<RebuiltRange> follow(Wish wish) throws IOException {
    if (isEmpty()) {
      return Optional.empty();
    }
    byStart.values().removeIf(Detour::isOver);
    Map.Entry<Long, Detour> found = byStart.floorEntry(wish.position());
    if (found == null || wish.position() >= found.getValue().block.end()) {
      return Optional.empty();
    }
    Optional<RebuiltRange> range = wish.askOf(found.getValue().block);
    if (!range.isPresent()) {
      byStart.remove(found.getKey());
    }
    return range;
  }

  /** Stands by during one call of Hadoop's stream. */
  final class Rescue implements RetryPause.Rescue {
    private final Wish wish;
    private final int retries;
    private final long beganMillis = Time.monotonicNow();
    private final boolean blamedBefore = hadoops.blamesAnyNode();
    private Block inNoStripe;
    private Optional<RebuiltRange> range = Optional.empty();

    /**
     * @param retries how often the read has been sent back to Hadoop without getting any further
     */
    Rescue(Wish wish, int retries) {
      this.wish = wish;
      this.retries = retries;
    }

    /** After it has taken over: the bytes, or nothing if Hadoop should try again at once. */
    Optional<RebuiltRange> range() {
      return range;
    }

    @Override
    public boolean takesOver() throws IOException {
      try {
        return takesOver(wish.position());
      } catch (RuntimeException | LinkageError e) {
        LOG.warn("A degraded read of {} failed, so Hadoop will retry", hadoops.path(), e);
        return false;
      }
    }

    private boolean takesOver(long position) throws IOException {
      LocatedBlock tried = hadoops.blockAt(position);
      Block name = tried.getBlock().getLocalBlock();
      if (inNoStripe != null && Block.matchingIdAndGenStamp(name, inNoStripe)) {
        return false;
      }
      List<LocatedBlock> fresh = blocksFrom(position);
      // An open file may be renamed, and then the old token must do.
      LocatedBlock block = fresh.isEmpty() ? tried : fresh.get(0);
      if (!Block.matchingIdAndGenStamp(name, block.getBlock().getLocalBlock())
          || position >= block.getStartOffset() + block.getBlockSize()) {
        // The file has changed or is being written, and Hadoop has its own rules for both.
        return false;
      }
      holders(tried).forEach(holder -> suspects.failed(holder, beganMillis));
      if (retries < MAX_RETRIES && mayBeReadable(tried, block)) {
        forgive(hadoops.deadNodes());
        if (!fresh.isEmpty()) {
          hadoops.refreshLocations();
        }
        return true;
      }
      MissingBlock missing =
          new MissingBlock(agents, hadoops.path(), block, MissingBlock.holdersOf(fresh), suspects);
      askForRange(missing, block);
      inNoStripe = missing.isInNoStripe() ? name : null;
      return range.isPresent();
    }

    /**
     * The block may have moved. Or its node was never asked for it, being blamed for another block:
     * one that is corrupt, or that it rightly dropped when the file was lowered.
     */
    private boolean mayBeReadable(LocatedBlock tried, LocatedBlock fresh) {
      Set<DatanodeInfo> hopeful = holders(fresh);
      hopeful.removeIf(holder -> suspects.contains(holder) && hadoops.deadNodes().contains(holder));
      return !hopeful.isEmpty()
          && (wish.hasPassedABlock()
              || (blamedBefore && retries == 0)
              || !holders(tried).containsAll(hopeful)
              || !hadoops.deadNodes().containsAll(hopeful));
    }

    private void askForRange(MissingBlock missing, LocatedBlock block) throws IOException {
      try {
        range = wish.askOf(missing);
      } catch (IOException lost) {
        forgive(holders(block));
        throw lost;
      }
      if (range.isPresent()) {
        byStart.put(
            block.getStartOffset(), new Detour(missing, Time.monotonicNow() + heartbeatMillis));
        forgive(holders(block));
        LOG.info("Reading {} of {} through an agent", block.getBlock(), hadoops.path());
      }
    }
  }

  private static Set<DatanodeInfo> holders(LocatedBlock block) {
    return new HashSet<>(Arrays.asList(block.getLocations()));
  }

  /** With fresh locations and tokens, or none if the NameNode gives none. */
  private List<LocatedBlock> blocksFrom(long position) {
    try {
      LocatedBlocks found = hadoops.client().getLocatedBlocks(hadoops.path(), position);
      return found == null ? Collections.emptyList() : found.getLocatedBlocks();
    } catch (IOException e) {
      LOG.debug("Cannot locate the blocks of {} again", hadoops.path(), e);
      return Collections.emptyList();
    }
  }

  /** Lets Hadoop try these nodes again, but for those that would keep it waiting. */
  private void forgive(Set<DatanodeInfo> nodes) {
    nodes.stream().filter(node -> !suspects.contains(node)).forEach(hadoops::forgive);
  }
}

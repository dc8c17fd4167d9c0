package org.doubler.hadoop;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.NumberReplicas;

/**
 * The block groups in Hadoop's queues for repair. Its own count of them leaves out each group for
 * as long as a DataNode is rebuilding it. Every method needs the namesystem's read lock.
 */
public final class GroupQueues {
  /** Of each queue, which keeps the hold of the lock short. */
  private static final int MAX_BLOCKS_SEEN = 20_000;

  private final BlockManager blocks;
  private final Iterable<?> waiting;

  /** The queues of {@link #waiting}. The last has what Hadoop calls missing. */
  private final List<?> byPriority;

  private final Map<?, ?> running;
  private final Collection<?> timedOut;

  public GroupQueues(BlockManager blocks) throws ReflectiveOperationException {
    this.blocks = blocks;
    Field needed = Members.field(BlockManager.class, "neededReconstruction");
    waiting = (Iterable<?>) needed.get(blocks);
    byPriority = (List<?>) Members.field(needed.getType(), "priorityQueues").get(waiting);
    Field field = Members.field(BlockManager.class, "pendingReconstruction");
    Object pending = field.get(blocks);
    running = (Map<?, ?>) Members.field(field.getType(), "pendingReconstructions").get(pending);
    timedOut = (Collection<?>) Members.field(field.getType(), "timedOutItems").get(pending);
  }

  /** What {@link #count} found. */
  public static final class Counts {
    /** Those that wait for a repair or a move, or are having one. */
    public long degraded;

    public long lost;
  }

  /** Hadoop also takes a repair that it has handed out as done, even one that cannot succeed. */
  public Counts count() {
    Counts counts = new Counts();
    List<BlockInfoStriped> handedOut = handedOut();
    synchronized (waiting) {
      counts.degraded = blocks.getLowRedundancyECBlockGroups();
      counts.lost = blocks.getMissingECBlockGroups();
      for (BlockInfoStriped group : handedOut) {
        if (!has(byPriority.get(byPriority.size() - 1), group)) {
          counts.degraded -= byPriority.stream().anyMatch(queue -> has(queue, group)) ? 1 : 0;
          if (spareOf(blocks, group) < 0) {
            counts.lost++;
          } else {
            counts.degraded++;
          }
        }
      }
    }
    return counts;
  }

  private static boolean has(Object queue, BlockInfo group) {
    return ((Collection<?>) queue).contains(group);
  }

  /** How many more blocks the group can lose. A node in maintenance is expected back. */
  public static int spareOf(BlockManager blocks, BlockInfoStriped group) {
    NumberReplicas replicas = blocks.countNodes(group);
    return replicas.liveReplicas()
        + replicas.decommissioning()
        + replicas.maintenanceReplicas()
        - group.getRealDataBlockNum();
  }

  /** Up to {@code most} each of the lost, the waiting by Hadoop's priority, and the handed out. */
  public Set<BlockInfoStriped> first(int most) {
    Set<BlockInfoStriped> groups = new LinkedHashSet<>();
    synchronized (waiting) {
      groups.addAll(groupsAmong(blocks.getCorruptReplicaBlockIterator(), most));
      groups.addAll(groupsAmong(waiting.iterator(), most));
    }
    handedOut().stream().limit(most).forEach(groups::add);
    return groups;
  }

  /** Hadoop's timer moves blocks from one list to the other under these locks alone. */
  private List<BlockInfoStriped> handedOut() {
    synchronized (running) {
      List<BlockInfoStriped> groups = groupsAmong(running.keySet().iterator(), MAX_BLOCKS_SEEN);
      synchronized (timedOut) {
        groups.addAll(groupsAmong(timedOut.iterator(), MAX_BLOCKS_SEEN));
      }
      return groups;
    }
  }

  private static List<BlockInfoStriped> groupsAmong(Iterator<?> queue, int most) {
    List<BlockInfoStriped> groups = new ArrayList<>();
    for (int seen = 0; seen < MAX_BLOCKS_SEEN && groups.size() < most && queue.hasNext(); seen++) {
      Object block = queue.next();
      if (block instanceof BlockInfoStriped && !((BlockInfo) block).isDeleted()) {
        groups.add((BlockInfoStriped) block);
      }
    }
    return groups;
  }
}

package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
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

/**
 * The block groups in Hadoop's queues for repair. Its own count of them leaves out each group for
 * as long as a DataNode is rebuilding it. Every method needs the namesystem's read lock.
 */
public final class GroupQueues {
  /** Of each queue, which keeps a look to a millisecond or so. */
  private static final int MAX_BLOCKS_SEEN = 20_000;

  private final BlockManager blocks;
  private final Iterable<?> waiting;
  private final Method isWaiting;
  private final Map<?, ?> running;
  private final Collection<?> timedOut;

  public GroupQueues(BlockManager blocks) throws ReflectiveOperationException {
    this.blocks = blocks;
    Field needed = Members.field(BlockManager.class, "neededReconstruction");
    waiting = (Iterable<?>) needed.get(blocks);
    isWaiting = Members.method(needed.getType(), "contains", BlockInfo.class);
    Field field = Members.field(BlockManager.class, "pendingReconstruction");
    Object pending = field.get(blocks);
    running = (Map<?, ?>) Members.field(field.getType(), "pendingReconstructions").get(pending);
    timedOut = (Collection<?>) Members.field(field.getType(), "timedOutItems").get(pending);
  }

  /** Those that wait for a repair or a move, or are having one. Lost ones are not among them. */
  public long countDegraded() throws IOException {
    long count = blocks.getLowRedundancyECBlockGroups();
    for (BlockInfoStriped group : handedOut()) {
      count += (Boolean) Members.call(isWaiting, waiting, group) ? 0 : 1;
    }
    return Math.max(0, count);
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

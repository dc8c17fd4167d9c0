package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.namenode.FSPermissionChecker;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.apache.hadoop.util.Time;
import org.doubler.raid.Blocks;

/** Lowers and raises the replication of users' files. Only the monitor uses it. */
final class Replication {
  private static final int BLOCKS_AT_A_TIME = 200;

  /** Spreads the block reports that we ask for. */
  private static final int REPORT_MILLIS_FOR_EACH_NODE = 250;

  private final Namespace namespace;
  private final AgentRoster agents;

  Replication(Namespace namespace, AgentRoster agents) {
    this.namespace = namespace;
    this.agents = agents;
  }

  /**
   * Brings a file down to the replicas on its blocks' holders.
   *
   * @param holders the ID of a node, by block ID
   * @return why not yet, if not. Some blocks may be down by then, which their stripes allow.
   */
  Optional<String> lower(FileView view, Map<Long, String> holders) throws IOException {
    // For all blocks first, or those already lowered would be copied back at each try.
    Set<String> stale = new HashSet<>();
    for (List<Block> some : inParts(view.blocks)) {
      stale.addAll(namespace.read(() -> staleNodesOf(some)));
    }
    if (!stale.isEmpty()) {
      // Their next reports may be six hours away.
      int withinMillis = agents.cluster().nodes().size() * REPORT_MILLIS_FOR_EACH_NODE;
      for (String id : stale) {
        List<String> disks = namespace.read(() -> staleDisksOf(agents.descriptor(id)));
        agents
            .session(id)
            .ifPresent(agent -> agent.askForBlockReport(disks, withinMillis, Time.monotonicNow()));
      }
      return Optional.of(
          "after a failover or a new disk, Hadoop deletes no replica until the DataNodes' next"
              + " block reports");
    }
    FSPermissionChecker superuser = namespace.calls.caller();
    // The last block, which an append would take, goes down with the file itself.
    List<List<Block>> parts = inParts(view.blocks);
    for (int part = 0; part < parts.size(); part++) {
      List<Block> some = parts.get(part);
      boolean last = part == parts.size() - 1;
      Optional<String> obstacle =
          namespace.write(
              () -> {
                INodeFile file = namespace.file(view.id);
                if (!isUnchanged(file, view)) {
                  return Optional.of("it changed while it was being encoded");
                }
                Optional<String> found =
                    isHeldBySnapshot(file) ? Optional.empty() : steer(some, holders);
                if (last && !found.isPresent() && file.getFileReplication() > 1) {
                  namespace.calls.setReplication(superuser, Namespace.pathById(view.id), (short) 1);
                }
                return found;
              });
      if (obstacle.isPresent()) {
        return obstacle;
      }
    }
    return Optional.empty();
  }

  private static <T> List<List<T>> inParts(List<T> blocks) {
    List<List<T>> parts = new ArrayList<>();
    for (int start = 0; start < blocks.size(); start += BLOCKS_AT_A_TIME) {
      parts.add(blocks.subList(start, Math.min(blocks.size(), start + BLOCKS_AT_A_TIME)));
    }
    return parts;
  }

  private Set<String> staleNodesOf(List<Block> blocks) {
    Set<String> ids = new HashSet<>();
    for (Block block : blocks) {
      for (DatanodeStorageInfo storage : namespace.blocks.getStorages(block)) {
        if (storage.areBlockContentsStale()) {
          ids.add(storage.getDatanodeDescriptor().getDatanodeUuid());
        }
      }
    }
    return ids;
  }

  private static List<String> staleDisksOf(DatanodeDescriptor node) {
    return node == null
        ? Collections.emptyList()
        : Arrays.stream(node.getStorageInfos())
            .filter(DatanodeStorageInfo::areBlockContentsStale)
            .map(DatanodeStorageInfo::getStorageID)
            .collect(toList());
  }

  /** A file's times can be set back, so its blocks are compared too. */
  private static boolean isUnchanged(INodeFile file, FileView view) {
    if (file == null
        || !Namespace.isCurrent(file)
        || file.isUnderConstruction()
        || file.getFileReplication() != view.replication) {
      return false;
    }
    Iterator<Block> expected = view.blocks.iterator();
    for (BlockInfo block : file.getBlocks()) {
      if (block.getNumBytes() > 0 && !(expected.hasNext() && Blocks.same(block, expected.next()))) {
        return false;
      }
    }
    return !expected.hasNext();
  }

  /** Then Hadoop keeps the replicas until the snapshot goes, and the links mend what it chooses. */
  private boolean isHeldBySnapshot(INodeFile file) throws IOException {
    if (file.getFileReplication() == 1) {
      return file.getPreferredBlockReplication() > 1;
    }
    return namespace.isInSnapshot(file)
        || (file.isWithSnapshot()
            && file.getFileWithSnapshotFeature().getMaxBlockRepInDiffs(null) > 1);
  }

  private Optional<String> steer(List<Block> blocks, Map<Long, String> holders) {
    for (Block block : blocks) {
      BlockInfo stored = namespace.stored(block);
      DatanodeDescriptor holder = agents.descriptor(holders.get(block.getBlockId()));
      if (stored == null || holder == null || !holder.isInService()) {
        return Optional.of("a node changed while it was being encoded");
      }
      if (stored.getReplication() > 1) {
        RaidPlacementPolicy.keeping(
            holder,
            () -> namespace.blocks.setReplication(stored.getReplication(), (short) 1, stored));
      }
    }
    return Optional.empty();
  }

  /** Gives a file that is at one replica its former number. It fails on a quota. */
  void raise(long id, short former) throws IOException {
    FSPermissionChecker superuser = namespace.calls.caller();
    namespace.write(
        () -> {
          INodeFile file = namespace.file(id);
          if (file != null && file.getFileReplication() == 1 && Namespace.isCurrent(file)) {
            namespace.calls.setReplication(
                superuser, Namespace.pathById(id), namespace.blocks.adjustReplication(former));
          }
          return null;
        });
  }

  /**
   * Has Hadoop keep at least {@code count} replicas of some blocks, whatever their file says. This
   * needs no quota, and lasts until the NameNode restarts.
   */
  void keepAtLeast(List<Block> blocks, short count) throws IOException {
    for (List<Block> some : inParts(blocks)) {
      namespace.write(
          () -> {
            for (Block block : some) {
              BlockInfo stored = namespace.blocks.getStoredBlock(block);
              if (stored != null && !stored.isDeleted() && stored.getReplication() < count) {
                namespace.blocks.setReplication(stored.getReplication(), count, stored);
              }
            }
            return null;
          });
    }
  }

  /** Does the trimming that the placement policy put off during a concat. */
  void trim(long id) throws IOException {
    List<BlockInfo> blocks =
        namespace.read(
            () ->
                Optional.ofNullable(namespace.file(id))
                    .filter(file -> file.getFileReplication() == 1)
                    .map(file -> Arrays.asList(file.getBlocks().clone()))
                    .orElse(Collections.emptyList()));
    for (List<BlockInfo> some : inParts(blocks)) {
      namespace.write(() -> namespace.blocks.processMisReplicatedBlocks(some));
    }
  }
}

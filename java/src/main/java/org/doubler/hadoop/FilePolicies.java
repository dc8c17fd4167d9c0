package org.doubler.hadoop;

import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.doubler.config.Warnings;

/** Lets a placement policy look up a file's erasure-coding policy, which Hadoop does not pass. */
public final class FilePolicies {
  private final BlockPlacementPolicyDefault placement;
  private boolean searched;
  private FSNamesystem namesystem;

  /** {@code placement} need not be initialized yet. */
  public FilePolicies(BlockPlacementPolicyDefault placement) {
    this.placement = placement;
  }

  /**
   * Empty if the path names no striped file, as when the file is only in a snapshot. This takes the
   * namesystem's read lock, so call it only where Hadoop holds no lock, as in choosing targets.
   */
  public Optional<ErasureCodingPolicy> policyOf(String path) {
    FSNamesystem found = namesystem();
    if (found == null || path == null || !path.startsWith("/")) {
      return Optional.empty();
    }
    found.readLock();
    try {
      INode inode = found.getFSDirectory().getINode(path);
      BlockInfo block = inode != null && inode.isFile() ? inode.asFile().getLastBlock() : null;
      return block instanceof BlockInfoStriped
          ? Optional.of(((BlockInfoStriped) block).getErasureCodingPolicy())
          : Optional.empty();
    } catch (IOException noSuchFile) {
      return Optional.empty();
    } finally {
      found.readUnlock();
    }
  }

  private synchronized FSNamesystem namesystem() {
    if (!searched) {
      searched = true;
      try {
        // The statistics are an inner class of the DatanodeManager, and the only way to it.
        Object statistics =
            Members.field(BlockPlacementPolicyDefault.class, "stats").get(placement);
        if (statistics != null) {
          Object datanodes = Members.field(statistics.getClass(), "this$0").get(statistics);
          namesystem =
              (FSNamesystem) Members.field(DatanodeManager.class, "namesystem").get(datanodes);
        }
      } catch (ReflectiveOperationException | RuntimeException unknownHadoop) {
        Warnings.once(
            "DoubleR cannot look up a file's policy on this Hadoop ("
                + unknownHadoop
                + "). A repair whose policy is in doubt goes to the emptiest rack.");
      }
    }
    return namesystem;
  }
}

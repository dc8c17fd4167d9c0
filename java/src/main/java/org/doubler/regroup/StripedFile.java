package org.doubler.regroup;

import static java.util.stream.Collectors.toList;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.security.AccessControlException;
import org.doubler.shell.Hdfs;

/** A striped file and its groups, as a listing gave them. */
public final class StripedFile {
  /** Up to this many groups, asking for all of them again is no burden on the NameNode. */
  private static final int FEW_GROUPS = 32;

  private final String path;
  private final LocatedBlocks blocks;
  private final ErasureCodingPolicy policy;

  private StripedFile(String path, LocatedBlocks blocks, ErasureCodingPolicy policy) {
    this.path = path;
    this.blocks = blocks;
    this.policy = policy;
  }

  /** Empty for a file that is replicated, or in the RAID layout. */
  public static Optional<StripedFile> of(String path, HdfsLocatedFileStatus file) {
    ErasureCodingPolicy policy = file.getErasureCodingPolicy();
    return policy == null || policy.isReplicationPolicy()
        ? Optional.empty()
        : Optional.of(new StripedFile(path, file.getLocatedBlocks(), policy));
  }

  public ErasureCodingPolicy policy() {
    return policy;
  }

  public boolean isOpen() {
    return blocks.isUnderConstruction();
  }

  public List<Group> groups() {
    return groupsIn(blocks);
  }

  private List<Group> groupsIn(LocatedBlocks located) {
    return located.getLocatedBlocks().stream()
        .filter(block -> block.isStriped() && block.getBlockSize() > 0)
        .map(block -> Group.of(policy, (LocatedStripedBlock) block))
        .collect(toList());
  }

  /** Where one of its groups lies now. Empty if the path no longer leads to it. */
  Optional<Group> lookAgain(Hdfs hdfs, Group group) throws IOException {
    LocatedBlocks now;
    try {
      now = hdfs.call(() -> locate(hdfs.fs().getClient(), group.offset()));
    } catch (FileNotFoundException | AccessControlException gone) {
      // Hadoop denies access to a path whose folder has become a file.
      return Optional.empty();
    }
    return now == null || now.isUnderConstruction()
        ? Optional.empty()
        : groupsIn(now).stream().filter(found -> found.id() == group.id()).findFirst();
  }

  /** Only the call that gives all groups leaves the file's access time alone. */
  private LocatedBlocks locate(DFSClient client, long offset) throws IOException {
    if (blocks.locatedBlockCount() > FEW_GROUPS) {
      return client.getLocatedBlocks(path, offset, 1);
    }
    HdfsLocatedFileStatus file = client.getLocatedFileInfo(path, false);
    return file == null ? null : file.getLocatedBlocks();
  }
}

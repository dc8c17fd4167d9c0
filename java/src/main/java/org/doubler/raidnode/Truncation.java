package org.doubler.raidnode;

import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockUnderConstructionFeature;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;

/** A truncate inside a block, while the DataNodes have yet to do it. Only then can it be seen. */
final class Truncation {
  final Block whole;
  final Block prefix;

  private Truncation(Block whole, Block prefix) {
    this.whole = whole;
    this.prefix = prefix;
  }

  /** The lock must be held. */
  static Optional<Truncation> of(INodeFile file) {
    BlockInfo last = file.getLastBlock();
    BlockUnderConstructionFeature writing =
        last == null ? null : last.getUnderConstructionFeature();
    if (writing == null
        || writing.getTruncateBlock() == null
        || writing.getBlockRecoveryId() <= 0) {
      return Optional.empty();
    }
    // In place, the last block is still the whole one. Under a snapshot it is the new copy.
    Block other = writing.getTruncateBlock();
    boolean inPlace = other.getBlockId() == last.getBlockId();
    long length = (inPlace ? other : last).getNumBytes();
    return Optional.of(
        new Truncation(
            new Block(inPlace ? last : other),
            new Block(last.getBlockId(), length, writing.getBlockRecoveryId())));
  }
}

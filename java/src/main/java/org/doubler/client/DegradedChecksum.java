package org.doubler.client;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.PathIOException;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.util.Time;
import org.doubler.hadoop.FileChecksummer;
import org.doubler.wire.Digest;

/**
 * The checksum of a file with missing blocks. Agents sum those up, so none travels to the client.
 */
final class DegradedChecksum {
  private DegradedChecksum() {}

  /** Throws {@code failure}, Hadoop's own, unless the RAID layout has every missing block. */
  static FileChecksum of(Agents agents, String path, long length, PathIOException failure)
      throws IOException, ReflectiveOperationException {
    LocatedBlocks blocks = agents.client().getLocatedBlocks(path, 0, length);
    if (blocks == null
        || blocks.locatedBlockCount() == 0
        || blocks.isUnderConstruction()
        || blocks.getErasureCodingPolicy() != null) {
      throw failure;
    }
    FileChecksummer checksummer = new FileChecksummer(agents.client(), path, length, blocks);
    List<DatanodeInfo> holders = MissingBlock.holdersOf(blocks.getLocatedBlocks());
    Suspects suspects = new Suspects(Time::monotonicNow);
    for (int index = 0; index < blocks.locatedBlockCount(); index++) {
      LocatedBlock block = blocks.get(index);
      LocatedBlock whole = at(block, new ExtendedBlock(block.getBlock()), block.getLocations());
      boolean shunned = Stream.of(block.getLocations()).allMatch(suspects::contains);
      long beganMillis = Time.monotonicNow();
      if (!checksummer.askReplicas(index, shunned ? at(block, block.getBlock()) : block)) {
        Stream.of(block.getLocations()).forEach(holder -> suspects.failed(holder, beganMillis));
        Optional<Digest> found =
            new MissingBlock(agents, path, whole, holders, suspects).digest(block.getBlockSize());
        Digest digest = found.orElseThrow(() -> failure);
        checksummer.add(index, digest.storedWith(), digest.md5(), digest.crc());
      }
    }
    return checksummer.finish();
  }

  private static LocatedBlock at(LocatedBlock model, ExtendedBlock block, DatanodeInfo... nodes) {
    LocatedBlock located = new LocatedBlock(block, nodes);
    located.setStartOffset(model.getStartOffset());
    located.setBlockToken(model.getBlockToken());
    return located;
  }
}

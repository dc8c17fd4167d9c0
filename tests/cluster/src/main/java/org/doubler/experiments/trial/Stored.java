package org.doubler.experiments.trial;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;

/** One replica, or one block of a striped group, where the NameNode listed it. */
final class Stored {
  final String file;
  final long offset;
  final ExtendedBlock block;
  final String node;
  final String storage;

  /** Within its striped group, or else 0. */
  final int index;

  private Stored(String file, LocatedBlock located, int place) {
    this.file = file;
    offset = located.getStartOffset();
    index = located.isStriped() ? ((LocatedStripedBlock) located).getBlockIndices()[place] : 0;
    ExtendedBlock whole = located.getBlock();
    block = new ExtendedBlock(whole.getBlockPoolId(), whole.getBlockId() + index);
    node = located.getLocations()[place].getHostName();
    storage = located.getStorageIDs()[place];
  }

  /** Of every file in the cluster, RAID parity included. */
  static List<Stored> all(FileSystem fs) throws IOException {
    List<Stored> all = new ArrayList<>();
    RemoteIterator<LocatedFileStatus> files = fs.listFiles(new Path("/"), true);
    while (files.hasNext()) {
      HdfsLocatedFileStatus file = (HdfsLocatedFileStatus) files.next();
      all.addAll(of(file.getPath().toUri().getPath(), file.getLocatedBlocks().getLocatedBlocks()));
    }
    return all;
  }

  private static List<Stored> of(String file, List<LocatedBlock> blocks) {
    List<Stored> stored = new ArrayList<>();
    for (LocatedBlock located : blocks) {
      for (int place = 0; place < located.getLocations().length; place++) {
        stored.add(new Stored(file, located, place));
      }
    }
    return stored;
  }

  /** Where the same block is now. It takes one call to the NameNode. */
  Optional<Stored> now(DistributedFileSystem fs) throws IOException {
    return of(file, fs.getClient().getLocatedBlocks(file, offset, 1).getLocatedBlocks()).stream()
        .filter(other -> other.block.equals(block))
        .findFirst();
  }
}

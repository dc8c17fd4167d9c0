package org.doubler.lab;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.BlockMetadataHeader;
import org.apache.hadoop.hdfs.server.datanode.DatanodeUtil;
import org.apache.hadoop.util.DataChecksum;

/** One block on one node. Its files outlast the node's death. */
public final class Replica {
  private final int index;
  private final ExtendedBlock block;
  private final Node node;

  Replica(int index, ExtendedBlock block, Node node) {
    this.index = index;
    this.block = block;
    this.node = node;
  }

  /** The block's place in its striped group, data first, or else in its file. */
  public int index() {
    return index;
  }

  public ExtendedBlock block() {
    return block;
  }

  public long length() {
    return block.getNumBytes();
  }

  public Node node() {
    return node;
  }

  public int rack() {
    return node.rack();
  }

  /** The folder of the disk that has it. If none has, that of the node's first. */
  public Path disk() {
    Set<Path> disks = node.disks().keySet();
    return disks.stream()
        .filter(disk -> Files.exists(blockFileOn(disk)))
        .findFirst()
        .orElse(disks.iterator().next());
  }

  public StorageType storageType() {
    return node.disks().get(disk());
  }

  public Path blockFile() {
    return blockFileOn(disk());
  }

  private Path blockFileOn(Path disk) {
    Path finalized = disk.resolve("current/" + block.getBlockPoolId() + "/current/finalized");
    return DatanodeUtil.idToBlockDir(finalized.toFile(), block.getBlockId())
        .toPath()
        .resolve(block.getBlockName());
  }

  public Path metaFile() {
    return blockFile()
        .resolveSibling(DatanodeUtil.getMetaName(block.getBlockName(), block.getGenerationStamp()));
  }

  /** Whether the two block files are the same, and the two checksum files too. */
  public boolean isIdenticalTo(Replica other) throws IOException {
    return Bytes.same(blockFile(), other.blockFile()) && Bytes.same(metaFile(), other.metaFile());
  }

  /** Inverts one byte on the disk, and so in any link too. Nobody is told. */
  public void corrupt(long offset) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(blockFile().toFile(), "rw")) {
      file.seek(offset);
      byte old = file.readByte();
      file.seek(offset);
      file.write(~old);
    }
  }

  /**
   * As {@link #corrupt}, and gives the byte's chunk a CRC that matches, as a faulty writer would.
   */
  public void falsify(long offset) throws IOException {
    corrupt(offset);
    try (RandomAccessFile meta = new RandomAccessFile(metaFile().toFile(), "rw")) {
      DataChecksum checksum = BlockMetadataHeader.readHeader(meta).getChecksum();
      byte[] data = Files.readAllBytes(blockFile());
      byte[] sums = new byte[checksum.getChecksumSize(data.length)];
      checksum.calculateChunkedSums(data, 0, data.length, sums, 0);
      meta.write(sums);
    }
  }

  /** Cuts the block file short on the disk, and so any link too. Nobody is told. */
  public void truncate(long length) throws IOException {
    try (FileChannel file = FileChannel.open(blockFile(), StandardOpenOption.WRITE)) {
      file.truncate(length);
    }
  }

  @Override
  public String toString() {
    return index + "@" + node;
  }
}

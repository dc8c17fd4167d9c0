package org.doubler.raid;

import org.apache.hadoop.hdfs.protocol.Block;

/** A block that is looking for stripe-mates. */
public final class Piece {
  private final Block block;
  private final long fileId;
  private final short replication;
  private final long allowanceBytes;

  /**
   * @param replication what the file has, or had before it was first encoded
   * @param allowanceBytes how much parity the block can pay for with the replicas that it frees
   */
  public Piece(Block block, long fileId, short replication, long allowanceBytes) {
    this.block = new Block(block);
    this.fileId = fileId;
    this.replication = replication;
    this.allowanceBytes = allowanceBytes;
  }

  public Block block() {
    return block;
  }

  public long length() {
    return block.getNumBytes();
  }

  public long fileId() {
    return fileId;
  }

  public short replication() {
    return replication;
  }

  public long allowanceBytes() {
    return allowanceBytes;
  }
}

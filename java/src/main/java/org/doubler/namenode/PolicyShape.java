package org.doubler.namenode;

/** What placement needs to know of one erasure-coding policy. */
final class PolicyShape {
  final int dataBlocks;
  final int parityBlocks;
  final int cellBytes;
  final boolean enabled;

  PolicyShape(int dataBlocks, int parityBlocks, int cellBytes, boolean enabled) {
    this.dataBlocks = dataBlocks;
    this.parityBlocks = parityBlocks;
    this.cellBytes = cellBytes;
    this.enabled = enabled;
  }

  int fullBlocks() {
    return dataBlocks + parityBlocks;
  }

  /** A short group, of less than a row of cells, has all its parity but fewer data blocks. */
  int blocksFor(long groupBytes) {
    return (int) Math.min(dataBlocks, (groupBytes - 1) / cellBytes + 1) + parityBlocks;
  }

  boolean canHave(int blocks) {
    return parityBlocks < blocks && blocks <= fullBlocks();
  }

  @Override
  public String toString() {
    return dataBlocks + "-" + parityBlocks;
  }
}

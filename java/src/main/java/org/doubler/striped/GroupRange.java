package org.doubler.striped;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;

/** A range of a block group's data, as the ranges of the blocks that its cells are dealt to. */
public final class GroupRange {
  /** Offsets in the blocks, over which the same blocks are wanted. */
  public static final class Band {
    public final int[] blocks;
    public final long start;
    public final long end;

    private Band(int[] blocks, long start, long end) {
      this.blocks = blocks;
      this.start = start;
      this.end = end;
    }
  }

  private final int cellBytes;
  private final int dataBlocks;
  private final long start;
  private final long[] starts;
  private final long[] ends;

  /** The offsets count from the group's first byte. */
  public GroupRange(ErasureCodingPolicy policy, long start, long end) {
    cellBytes = policy.getCellSize();
    dataBlocks = policy.getNumDataUnits();
    this.start = start;
    starts = offsetsInBlocks(start);
    ends = offsetsInBlocks(end);
  }

  /** What each block has before the offset is what it would have in a group that ended there. */
  private long[] offsetsInBlocks(long offset) {
    return IntStream.range(0, dataBlocks)
        .mapToLong(i -> StripedBlockUtil.getInternalBlockLength(offset, cellBytes, dataBlocks, i))
        .toArray();
  }

  /** The data blocks that hold any of the range. */
  public int[] blocks() {
    return IntStream.range(0, dataBlocks).filter(i -> starts[i] < ends[i]).toArray();
  }

  /** There are at most five, however long the range is. */
  public List<Band> bands() {
    long[] cuts =
        LongStream.concat(Arrays.stream(starts), Arrays.stream(ends)).sorted().distinct().toArray();
    List<Band> bands = new ArrayList<>();
    for (int cut = 1; cut < cuts.length; cut++) {
      long from = cuts[cut - 1];
      int[] blocks =
          Arrays.stream(blocks()).filter(i -> starts[i] <= from && from < ends[i]).toArray();
      if (blocks.length > 0) {
        bands.add(new Band(blocks, from, cuts[cut]));
      }
    }
    return bands;
  }

  /** Consumes a block's bytes into their places in {@code range}, which starts at its byte 0. */
  public void scatter(int block, long offset, ByteBuffer bytes, ByteBuffer range) {
    for (long at = offset; bytes.hasRemaining(); ) {
      int inCell = (int) (at % cellBytes);
      long inGroup = (at / cellBytes * dataBlocks + block) * cellBytes + inCell;
      ByteBuffer piece = bytes.slice();
      piece.limit(Math.min(piece.remaining(), cellBytes - inCell));
      bytes.position(bytes.position() + piece.limit());
      at += piece.limit();
      range.position((int) (inGroup - start));
      range.put(piece);
    }
  }
}

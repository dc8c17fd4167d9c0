package org.doubler.striped;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.junit.jupiter.api.Test;

class GroupRangeTest {
  private static final int CELL = 1024;
  private static final int ROWS = 4;

  @Test
  void theBandsOfAnyRangeHoldEachOfItsBytesOnce() {
    Random random = new Random(4);
    for (int k : new int[] {1, 2, 6}) {
      ErasureCodingPolicy policy = new ErasureCodingPolicy(new ECSchema("rs", k, 2), CELL);
      byte[] group = new byte[ROWS * k * CELL];
      random.nextBytes(group);
      byte[][] blocks = new byte[k][ROWS * CELL];
      for (int cell = 0; cell < ROWS * k; cell++) {
        System.arraycopy(group, cell * CELL, blocks[cell % k], cell / k * CELL, CELL);
      }

      for (int round = 0; round < 2000; round++) {
        // Often on a cell's edge, or a byte from it.
        int[] ends =
            random
                .ints(2, 0, group.length)
                .map(at -> random.nextBoolean() ? at : at / CELL * CELL + random.nextInt(2))
                .sorted()
                .toArray();
        GroupRange range = new GroupRange(policy, ends[0], ends[1]);
        ByteBuffer read = ByteBuffer.allocate(ends[1] - ends[0]);
        int fetched = 0;
        for (GroupRange.Band band : range.bands()) {
          int length = (int) (band.end - band.start);
          for (int block : band.blocks) {
            ByteBuffer bytes = ByteBuffer.wrap(blocks[block], (int) band.start, length);
            range.scatter(block, band.start, bytes, read);
            fetched += length;
          }
        }
        assertArrayEquals(Arrays.copyOfRange(group, ends[0], ends[1]), read.array());
        assertEquals(read.capacity(), fetched);
        assertTrue(range.bands().size() <= 5);
      }
    }
  }
}

package org.doubler.repair;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.util.Arrays;
import org.doubler.engine.Code;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A rebuild may be asked for its blocks in any order. */
class LossOrdersTest {
  private static final int SUB_STRIP = 64;

  @ParameterizedTest
  @CsvSource({"'DRC(9,6,3)',585", "'MSR(6,4,3)',36"})
  void everySetOfLossesIsRebuiltInEveryOrder(String code, int expectedOrders) throws IOException {
    int[] lengths = new int[Code.named(code).k()];
    Arrays.fill(lengths, 24 * SUB_STRIP);
    try (FakeCluster cluster = new FakeCluster(code, SUB_STRIP, lengths)) {
      assertEquals(expectedOrders, rebuildEachExtensionOf(new int[0], cluster));
    }
  }

  /** Returns how many there were. */
  private static int rebuildEachExtensionOf(int[] prefix, FakeCluster cluster) throws IOException {
    int n = cluster.code.n();
    int count = 0;
    for (int block = 0; block < n && prefix.length < n - cluster.code.k(); block++) {
      int[] lost = Arrays.copyOf(prefix, prefix.length + 1);
      lost[prefix.length] = block;
      if (Arrays.stream(lost).distinct().count() == lost.length) {
        rebuild(lost, cluster);
        count += 1 + rebuildEachExtensionOf(lost, cluster);
      }
    }
    return count;
  }

  private static void rebuild(int[] lost, FakeCluster cluster) throws IOException {
    ByteArrayOutputStream[] got = new ByteArrayOutputStream[cluster.code.n()];
    Arrays.setAll(got, block -> new ByteArrayOutputStream());
    new Rebuild(
            cluster.target(),
            cluster.rackOf(lost[0]),
            cluster.without(lost),
            new MissingAgents(() -> 0),
            60_000)
        .run(
            lost,
            0,
            Long.MAX_VALUE,
            (block, offset, bytes) -> Channels.newChannel(got[block]).write(bytes),
            cluster.meter);
    for (int block : lost) {
      assertArrayEquals(cluster.blocks[block], got[block].toByteArray(), Arrays.toString(lost));
    }
  }
}

package org.doubler.repair;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.doubler.engine.Code;
import org.doubler.engine.UnrecoverableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RebuildTest {
  private static final int SUB_STRIP = 64;

  private final AtomicLong clockMillis = new AtomicLong();
  private final MissingAgents missingAgents = new MissingAgents(clockMillis::get);
  private long lastForecast;

  private static FakeCluster ofFullBlocks(String code, int strips) {
    int[] lengths = new int[Code.named(code).k()];
    Arrays.fill(lengths, strips * Code.named(code).subBlocks() * SUB_STRIP);
    return new FakeCluster(code, SUB_STRIP, lengths);
  }

  /** Checks the bytes and their order, and gives the bytes that crossed racks. */
  private long rebuild(FakeCluster cluster, int start, int end, int... lost) throws IOException {
    Rebuild rebuild =
        new Rebuild(
            cluster.target(),
            cluster.rackOf(lost[0]),
            cluster.without(lost),
            missingAgents,
            60_000);
    lastForecast = rebuild.crossRackBytes(lost, start, end);
    ByteArrayOutputStream[] got = new ByteArrayOutputStream[cluster.code.n()];
    Arrays.setAll(got, block -> new ByteArrayOutputStream());
    cluster.crossRackBytes.set(0);
    rebuild.run(
        lost,
        start,
        end,
        (block, offset, bytes) -> {
          assertEquals(start + got[block].size(), offset);
          Channels.newChannel(got[block]).write(bytes);
        },
        cluster.meter);
    for (int block : lost) {
      byte[] all = cluster.blocks[block];
      byte[] expected =
          Arrays.copyOfRange(all, Math.min(start, all.length), Math.min(end, all.length));
      assertArrayEquals(expected, got[block].toByteArray(), "block " + block);
    }
    return cluster.crossRackBytes.get();
  }

  @ParameterizedTest
  @CsvSource({
    "'RS(9,6,3)',2", "'RS(9,6,9)',6", "'XOR(3,2,3)',2", "'DRC(9,6,3)',2", "'DRC(9,5,3)',1",
    "'DRC(12,9,4)',3", "'DRC(12,8,4)',1.5", "'DRC(15,10,5)',2", "'MSR(6,4,3)',2", "'MSR(8,4,4)',1.5"
  })
  void eachBlockOfEachKindOfCodeCostsItsFormula(String code, double blocks) throws IOException {
    try (FakeCluster cluster = ofFullBlocks(code, 4)) {
      int length = cluster.blocks[0].length;
      for (int lost = 0; lost < cluster.code.n(); lost++) {
        assertEquals((long) (blocks * length), rebuild(cluster, 0, length, lost));
        assertEquals((long) (blocks * length), lastForecast);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RS(9,6,3)", "DRC(9,6,3)", "DRC(9,5,3)", "DRC(12,8,4)", "MSR(6,4,3)"})
  void anyRangeOfAnyLossesOfARaggedStripe(String name) throws IOException {
    Code code = Code.named(name);
    Random random = new Random(11);
    int longest = 5 * code.subBlocks() * SUB_STRIP;
    for (int round = 0; round < 25; round++) {
      int[] lengths = random.ints(1 + random.nextInt(code.k()), 1, longest).toArray();
      try (FakeCluster cluster = new FakeCluster(name, SUB_STRIP, lengths)) {
        int losses = 1 + random.nextInt(code.n() - code.k());
        int start = random.nextInt(longest / 2);
        int[] lost = random.ints(0, code.n()).distinct().limit(losses).toArray();
        rebuild(cluster, start, start + 1 + random.nextInt(longest), lost);
      }
    }
  }

  @Test
  void whereBlocksEndFewerAreRead() throws IOException {
    // All six blocks for 100 bytes. Then only three are not zeros, and one rack has enough.
    try (FakeCluster cluster =
        new FakeCluster("RS(9,6,3)", SUB_STRIP, 300, 300, 300, 100, 100, 100)) {
      assertEquals(2 * 100 + 200, rebuild(cluster, 0, 300, 0));
      assertEquals(2 * 100 + 200, lastForecast);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RS(9,6,3)", "DRC(9,6,3)", "DRC(12,8,4)"})
  void anyHelperMayFailHalfWay(String code) throws IOException {
    for (int failing = 1; failing < Code.named(code).n(); failing++) {
      try (FakeCluster cluster = ofFullBlocks(code, 6)) {
        cluster.failsAt[failing] = cluster.blocks[0].length / 2;
        rebuild(cluster, 0, cluster.blocks[0].length, 0);
      }
    }
  }

  @Test
  void withTooFewHelpersItSaysSoAndEnds() {
    try (FakeCluster cluster = ofFullBlocks("RS(9,6,3)", 4)) {
      IntStream.of(1, 2, 3).forEach(block -> cluster.failsAt[block] = 100);
      assertEquals(
          "only 5 blocks can be read, and 6 are needed",
          assertThrows(UnrecoverableException.class, () -> rebuild(cluster, 0, 256, 0))
              .getMessage());
    }
  }

  @Test
  void nodesWithoutAgentsAreAskedOnceAndAgainLater() throws IOException {
    try (FakeCluster cluster = ofFullBlocks("RS(9,6,3)", 4)) {
      Arrays.fill(cluster.lacksAgent, true);
      assertEquals(4 * 256, rebuild(cluster, 0, 256, 0));
      assertTrue(cluster.connections.getAndSet(0) > 0);

      Arrays.fill(cluster.lacksAgent, false);
      assertEquals(4 * 256, rebuild(cluster, 0, 256, 0));
      assertEquals(0, cluster.connections.get());

      clockMillis.addAndGet(MissingAgents.REMEMBERED.toMillis());
      assertEquals(2 * 256, rebuild(cluster, 0, 256, 0));
    }
  }
}

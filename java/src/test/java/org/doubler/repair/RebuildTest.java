package org.doubler.repair;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.hadoop.util.DataChecksum;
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
    return ofFullBlocks(code, strips, SUB_STRIP);
  }

  private static FakeCluster ofFullBlocks(String code, int strips, int subStripBytes) {
    int[] lengths = new int[Code.named(code).k()];
    Arrays.fill(lengths, strips * Code.named(code).subBlocks() * subStripBytes);
    FakeCluster cluster = new FakeCluster(code, subStripBytes, lengths);
    cluster.chunkBytes = Math.min(512, subStripBytes);
    return cluster;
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

  /** Strips of whole chunks are checked as they are multiplied, and all others beforehand. */
  @ParameterizedTest
  @ValueSource(strings = {"RS(9,6,3)", "DRC(9,6,3)", "DRC(9,5,3)", "DRC(8,6,4)", "MSR(6,3,3)"})
  void anyStripAndChunkInEitherLayout(String name) throws IOException {
    Code code = Code.named(name);
    Random random = new Random(12);
    int[] subStrips = {341, 512, 1024, 20_032, 32 << 10};
    int[] chunks = {512, 512, 512, 100, 4096};
    for (int round = 0; round < 20; round++) {
      int[] lengths = random.ints(code.k(), 400_000, 700_000).toArray();
      try (FakeCluster cluster = new FakeCluster(name, subStrips[round % 5], lengths)) {
        cluster.isRaid = round >= 5;
        cluster.chunkBytes = chunks[random.nextInt(5)];
        cluster.checksumType = round % 7 == 6 ? DataChecksum.Type.CRC32 : DataChecksum.Type.CRC32C;
        int start = random.nextBoolean() ? 0 : random.nextInt(100_000);
        rebuild(cluster, start, 300_000 + random.nextInt(500_000), random.nextInt(code.n()));
        assertEquals(Collections.emptySet(), cluster.reportedCorrupt);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'RS(9,6,3)',4096,false", "'RS(9,6,3)',4000,false", "'RS(9,6,3)',4096,true",
    "'DRC(9,6,3)',1024,true", "'DRC(9,5,3)',32768,true", "'MSR(6,3,3)',32768,true"
  })
  void aRottenHelperIsNamedAndPlannedAround(String code, int subStripBytes, boolean isRaid)
      throws IOException {
    int caught = 0;
    for (int rotten = 1; rotten < Code.named(code).n(); rotten++) {
      for (int sub = 0; sub < Code.named(code).subBlocks(); sub++) {
        try (FakeCluster cluster = ofFullBlocks(code, 6, subStripBytes)) {
          cluster.isRaid = isRaid;
          cluster.rotsAt[rotten] = cluster.blocks[0].length - 1L - (long) sub * subStripBytes;
          rebuild(cluster, 0, cluster.blocks[0].length, 0);
          caught += cluster.reportedCorrupt.remove(rotten) ? 1 : 0;
          assertEquals(Collections.emptySet(), cluster.reportedCorrupt);
        }
      }
    }
    assertTrue(caught >= Code.named(code).k(), "caught only " + caught);
  }

  @Test
  void connectionsServeAgainAndAreReplacedWhenTheOtherSideHasHungUp() throws IOException {
    try (FakeCluster cluster = ofFullBlocks("RS(9,6,3)", 4)) {
      rebuild(cluster, 0, 256, 0);
      long needed = cluster.connections.getAndSet(0);
      assertTrue(needed > 0);
      rebuild(cluster, 0, 256, 0);
      assertEquals(0, cluster.connections.get());

      cluster.hangUpEverywhere();
      // Had the hang-up been taken for a stock DataNode's, whole blocks would cross.
      assertEquals(2 * 256, rebuild(cluster, 0, 256, 0));
      assertEquals(needed, cluster.connections.get());
    }
  }

  @Test
  void aConnectionThatWasLeftHalfReadServesNobodyElse() throws IOException {
    try (FakeCluster cluster = ofFullBlocks("RS(9,6,3)", 4)) {
      Rebuild abandoned =
          new Rebuild(
              cluster.target(), cluster.rackOf(0), cluster.without(0), missingAgents, 60_000);
      Rebuild.Sink full =
          (block, offset, bytes) -> {
            throw new IOException("the disk is full");
          };
      assertThrows(
          IOException.class,
          () -> abandoned.run(new int[] {0}, 0, 256, full, (origin, bytes) -> {}));
      long first = cluster.connections.getAndSet(0);
      rebuild(cluster, 0, 256, 0);
      assertEquals(first, cluster.connections.get());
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

  /** A relayer works ahead of its target, so only a stall at the first strip has a certain time. */
  @ParameterizedTest
  @ValueSource(strings = {"RS(9,6,3)", "DRC(9,6,3)"})
  void aStalledHelperCostsOneShortWaitAMinute(String code) throws IOException {
    int met = 0;
    for (int stalled = 1; stalled < Code.named(code).n(); stalled++) {
      try (FakeCluster cluster = ofFullBlocks(code, 6)) {
        cluster.stallsAt[stalled] = 0;
        rebuild(cluster, 0, cluster.blocks[0].length, 0);
        long waited = cluster.clockMillis.get();
        assertTrue(waited <= FakeCluster.STALL_MILLIS, "waited " + waited);
        rebuild(cluster, 0, cluster.blocks[0].length, 0);
        assertEquals(waited, cluster.clockMillis.get());

        long later = cluster.clockMillis.addAndGet(SlowNodes.REMEMBERED.toMillis());
        rebuild(cluster, 0, cluster.blocks[0].length, 0);
        assertEquals(later + waited, cluster.clockMillis.get());
        met += waited > 0 ? 1 : 0;
      }
    }
    assertTrue(met >= Code.named(code).k(), "met only " + met);
  }

  @Test
  void whenAllAreSlowEachGetsTheWholeTimeout() throws IOException {
    try (FakeCluster cluster = ofFullBlocks("RS(9,6,3)", 4)) {
      Arrays.fill(cluster.stallsAt, 0);
      cluster.answersAfterMillis = 2 * FakeCluster.STALL_MILLIS;
      assertEquals(2 * 256, rebuild(cluster, 0, 256, 0));
      assertTrue(cluster.clockMillis.get() > 0);

      cluster.answersAfterMillis = Integer.MAX_VALUE;
      assertThrows(UnrecoverableException.class, () -> rebuild(cluster, 0, 256, 0));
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

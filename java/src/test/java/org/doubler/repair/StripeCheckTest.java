package org.doubler.repair;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.doubler.engine.Code;
import org.doubler.engine.Judgement.Kind;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StripeCheckTest {
  private static final int TIMEOUT_MILLIS = 60_000;

  /** Of ragged blocks, over several segments, and with the last data block absent. */
  private static FakeCluster ragged(String code, int subStripBytes) {
    return new FakeCluster(
        code,
        subStripBytes,
        new Random(3).ints(Code.named(code).k() - 1, 300_000, 600_000).toArray());
  }

  private static Stripe storedOf(FakeCluster cluster, int... lost) {
    Stripe all = cluster.without(lost);
    long[] lengths = IntStream.range(0, all.blocks()).mapToLong(all::length).toArray();
    List<Replica> stored =
        all.survivors().stream()
            .filter(replica -> replica.block().getNumBytes() > 0)
            .collect(toList());
    return new Stripe(all.id(), all.code(), all.subStripBytes(), lengths, stored);
  }

  private static StripeCheck begin(FakeCluster cluster, Stripe stripe) {
    return StripeCheck.begin(
        cluster.target(), cluster.rackOf(0), stripe, TIMEOUT_MILLIS, cluster.meter);
  }

  private static StripeAudit audit(FakeCluster cluster) throws IOException {
    try (StripeCheck check = begin(cluster, storedOf(cluster, cluster.code.k() - 1))) {
      check.collect(() -> {});
      return check.audit();
    }
  }

  private static List<Integer> indexesOf(List<Replica> replicas) {
    return replicas.stream().map(Replica::index).collect(toList());
  }

  @ParameterizedTest
  @CsvSource({
    "'RS(9,6,3)',4096",
    "'DRC(9,6,3)',341",
    "'DRC(9,6,3)',200000",
    "'DRC(12,8,4)',512",
    "'MSR(8,6,4)',32"
  })
  void aFlippedBitIsNamedInAnyBlockAndNoBlockMoves(String code, int subStripBytes)
      throws IOException {
    Random random = new Random(4);
    try (FakeCluster cluster = ragged(code, subStripBytes)) {
      assertEquals(Kind.CONSISTENT, audit(cluster).kind());
      for (Replica replica : storedOf(cluster, cluster.code.k() - 1).survivors()) {
        byte[] block = cluster.blocks[replica.index()];
        int at = random.nextBoolean() ? block.length - 1 : random.nextInt(block.length);
        block[at] ^= 1;
        assertEquals(singletonList(replica.index()), indexesOf(audit(cluster).wrong()));
        block[at] ^= 1;
      }
      assertEquals(0, cluster.crossRackBytes.get());
    }
  }

  @Test
  void theBlockOfAHolderWithoutAnAgentIsReadWhole() throws IOException {
    try (FakeCluster cluster = ragged("RS(9,6,3)", 4096)) {
      cluster.lacksAgent[7] = true;
      cluster.blocks[7][0] ^= 1;
      assertEquals(singletonList(7), indexesOf(audit(cluster).wrong()));
      assertEquals(cluster.blocks[7].length, cluster.crossRackBytes.get());
    }
  }

  @Test
  void ofTwoReplicasThatDifferTheOneThatFitsIsKept() {
    Code code = Code.named("XOR(3,2,3)");
    try (FakeCluster cluster = new FakeCluster(code.name(), 64, 1, 1)) {
      Replica liar = cluster.replica(2);
      Map<Replica, long[]> found = new LinkedHashMap<>();
      found.put(liar, new long[] {9});
      found.put(cluster.replica(2), new long[] {5 ^ 6});
      found.put(cluster.replica(0), new long[] {5});
      assertEquals(Kind.INCONSISTENT, new StripeAudit(code, emptyList(), found).kind());
      found.put(cluster.replica(1), new long[] {6});
      assertEquals(singletonList(liar), new StripeAudit(code, emptyList(), found).wrong());
    }
  }

  private final List<byte[]> committed = new ArrayList<>();

  private StripeAudit rebuildBlock0(FakeCluster cluster, int... lost) throws IOException {
    Stripe stripe = storedOf(cluster, lost);
    try (StripeCheck check = begin(cluster, stripe)) {
      Function<Stripe, Rebuild> rebuilds =
          from ->
              new Rebuild(
                  cluster.target(),
                  cluster.rackOf(0),
                  from,
                  new MissingAgents(() -> 0),
                  TIMEOUT_MILLIS);
      return new CheckedRebuild(stripe, new int[] {0}, check, rebuilds, cluster.meter, () -> {})
          .run(Memory::new);
    }
  }

  private final class Memory extends ByteArrayOutputStream implements CheckedRebuild.Draft {
    @Override
    public void accept(int block, long offset, ByteBuffer bytes) throws IOException {
      Channels.newChannel(this).write(bytes);
    }

    @Override
    public void commit() {
      committed.add(toByteArray());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 6, 7, 8})
  void aRepairDoesWithoutASurvivorThatLies(int liar) throws IOException {
    try (FakeCluster cluster = ragged("RS(9,6,3)", 4096)) {
      cluster.blocks[liar][1000] ^= 1;
      assertEquals(singletonList(liar), indexesOf(rebuildBlock0(cluster, 0).wrong()));
      assertEquals(1, committed.size());
      assertArrayEquals(cluster.blocks[0], committed.get(0));
    }
  }

  @Test
  void withOneToSpareALieStopsTheRepairAndWithNoneItGoesUnchecked() throws IOException {
    try (FakeCluster cluster = ragged("RS(9,6,3)", 4096)) {
      assertEquals(Kind.CONSISTENT, rebuildBlock0(cluster, 0, 8).kind());
      assertEquals(Kind.UNCHECKED, rebuildBlock0(cluster, 0, 7, 8).kind());
      cluster.blocks[1][1000] ^= 1;
      assertThrows(CheckedRebuild.Refusal.class, () -> rebuildBlock0(cluster, 0, 8));
      cluster.failsAt[7] = 0;
      assertThrows(CheckedRebuild.Refusal.class, () -> rebuildBlock0(cluster, 0, 8));
      assertEquals(2, committed.size());
    }
  }
}

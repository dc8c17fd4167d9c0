package org.doubler.datanode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.util.Time;
import org.doubler.control.NewReplica;
import org.doubler.control.Source;
import org.doubler.control.StripeMap;
import org.doubler.engine.Method;
import org.doubler.hadoop.BlockTokens;
import org.doubler.raid.StripeRecord;
import org.doubler.repair.Meter;
import org.doubler.repair.MissingAgents;
import org.doubler.repair.Pipeline;
import org.doubler.repair.Rebuild;
import org.doubler.repair.ReplicaReader;
import org.doubler.repair.Site;
import org.doubler.repair.StripeCheck;
import org.doubler.wire.Destination;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;

/** Reads and rebuilds the members of one block pool's RAID stripes, wherever they are. */
final class Stripes {

  /** Few enough that plans are found in the engine's cache, and divisible by any rack's size. */
  private static final int ROTATIONS = 120;

  private final String pool;
  private final DataNodeSite node;
  private final LinkSite site;
  private final BlockTokens tokens;
  private final int timeoutMillis;
  private final MissingAgents missingAgents = new MissingAgents(Time::monotonicNow);

  Stripes(String pool, DataNodeSite node, LinkSite site, BlockTokens tokens, int timeoutMillis) {
    this.pool = pool;
    this.node = node;
    this.site = site;
    this.tokens = tokens;
    this.timeoutMillis = timeoutMillis;
  }

  /** The kind of repair that the stripe's policy asks for. */
  static Method methodOf(StripeMap map) {
    return Arrays.stream(Method.values())
        .filter(method -> method.toString().equals(map.repair()))
        .findFirst()
        .orElse(Method.AUTO);
  }

  /**
   * Decodes on this node, as a target in {@code rack}, from the sources that are {@code usable}.
   */
  Rebuild rebuild(StripeMap map, Predicate<Source> usable, String rack, Method method)
      throws IOException {
    return new Rebuild(site, rack, stripeOf(map, usable), missingAgents, timeoutMillis, method);
  }

  /** Has the holder of each link take its fingerprint, for this node in {@code rack}. */
  StripeCheck check(StripeMap map, String rack, Meter meter) throws IOException {
    return StripeCheck.begin(site, rack, stripeOf(map, any -> true), timeoutMillis, meter);
  }

  private Stripe stripeOf(StripeMap map, Predicate<Source> usable) throws IOException {
    List<Replica> survivors = new ArrayList<>();
    for (Source source : map.sources()) {
      if (source.hasAgent() && usable.test(source)) {
        survivors.add(replicaOf(map, source));
      }
    }
    StripeRecord record = map.record();
    // Stripe IDs go up in even steps, which would always pick the same relayer.
    long rotation = ((map.id() * 0x9E3779B97F4A7C15L) >>> 32) % ROTATIONS;
    // Without sub-blocks a code is bytewise, and where its strips begin makes no difference.
    int subStripBytes =
        record.shape().subBlocks() == 1 ? Pipeline.ROUND_BYTES : record.subStripBytes();
    return new Stripe(
        rotation, record.code().toString(), subStripBytes, record.lengths(), survivors);
  }

  /** Gives {@code sink} one whole member, as {@code source} has it. The caller must check it. */
  void copy(StripeMap map, Source source, String rack, Rebuild.Sink sink, Meter meter)
      throws IOException {
    copy(map, source, 0, map.record().lengths()[source.index()], rack, sink, meter);
  }

  void copy(
      StripeMap map,
      Source source,
      long start,
      long end,
      String rack,
      Rebuild.Sink sink,
      Meter meter)
      throws IOException {
    Replica replica = replicaOf(map, source);
    Site from = source.hasAgent() ? site : node;
    Meter.Origin origin = from.originOf(replica, rack);
    try (ReplicaReader reader = from.open(replica, start, end, timeoutMillis)) {
      pour(
          reader,
          source.index(),
          start,
          end,
          sink,
          bytes -> meter.receivedFrom(replica, origin, bytes));
    } catch (ChecksumException e) {
      throw from.reported(replica, e);
    }
  }

  static void pour(
      ReplicaReader reader, int index, long start, long end, Rebuild.Sink sink, IntConsumer read)
      throws IOException {
    sink.storedWith(reader.checksum());
    reader.pour(
        index,
        start,
        end,
        (block, offset, bytes) -> {
          read.accept(bytes.remaining());
          sink.accept(block, offset, bytes);
        });
  }

  boolean isHere(DatanodeInfo other) {
    return node.is(other);
  }

  /** Where a new replica goes, with the token to write it. */
  Destination destinationOf(NewReplica wanted) throws IOException {
    ExtendedBlock block = new ExtendedBlock(pool, new Block(wanted.block()));
    Replica replica =
        new Replica(wanted.index(), block, wanted.node(), tokens.toWriteAnywhere(block));
    return new Destination(replica, wanted.storageType(), "");
  }

  Peer connect(Destination to) throws IOException {
    return node.connect(to.replica(), timeoutMillis);
  }

  int timeoutMillis() {
    return timeoutMillis;
  }

  private Replica replicaOf(StripeMap map, Source source) throws IOException {
    Block member = map.record().member(source.index()).get().block();
    ExtendedBlock block = new ExtendedBlock(pool, new Block(member));
    return new Replica(source.index(), block, source.node(), tokens.toReadLink(block));
  }
}

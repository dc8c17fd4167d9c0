package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.ThreadUtil;
import org.apache.hadoop.util.Time;
import org.doubler.control.Channel;
import org.doubler.control.LocateRequest;
import org.doubler.control.Location;
import org.doubler.control.Refusal;
import org.doubler.control.Source;
import org.doubler.engine.UnrecoverableException;
import org.doubler.raid.Fingerprint;
import org.doubler.raid.Member;
import org.doubler.raid.StripeRecord;
import org.doubler.repair.Progress;
import org.doubler.wire.Fault;
import org.doubler.wire.Nodes;
import org.doubler.wire.RangeRequest;
import org.doubler.wire.RangeRequest.Want;
import org.doubler.wire.Reply;
import org.doubler.wire.Verdict;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node as the target for one reader, whose token has been checked. Stripe-mates may be someone
 * else's, so the reader gets its own range and nothing more: not even the text of a failure.
 */
final class DegradedRead {
  private static final Logger LOG = LoggerFactory.getLogger(DegradedRead.class);
  private static final int MAX_BETTER_AGENTS = 4;

  private static final int ASKING_PAUSE_MILLIS = 250;

  private final Stripes stripes;
  private final RangeRequest request;
  private final Location location;
  private final Member member;
  private final Fingerprint recorded;
  private final long end;
  private final RangeSource source;
  private final CRC32 crc = new CRC32();

  private DegradedRead(Stripes stripes, RangeRequest request, Location location) {
    this.stripes = stripes;
    this.request = request;
    this.location = location;
    member = location.stripe().record().member(location.index()).get();
    recorded = member.fingerprint().get();
    end = request.want() == Want.BYTES_TO_STRIP_END ? endOfLastStrip() : request.end();
    source = new RangeSource(stripes, location, request.start(), end, request.suspects());
  }

  static void serve(
      RaidPool pool, RangeRequest request, Reply reply, Progress progress, AgentMetrics metrics)
      throws IOException {
    Location location = locate(pool, request);
    try {
      DegradedRead read = new DegradedRead(pool.stripes, request, location);
      if (request.mayRedirect()) {
        read.redirectIfCheaper();
      }
      read.answer(reply, progress, metrics);
    } catch (Verdict verdict) {
      if (verdict.kind() != Verdict.Kind.ELSEWHERE) {
        LOG.warn("Cannot serve {}: {}", request.block().block(), verdict.getMessage());
      }
      throw verdict;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      LOG.warn("A degraded read of {} failed: {}", request.block().block(), e.toString());
      LOG.debug("A degraded read failed", e);
      throw new Fault(
          Fault.Kind.REFUSED, request.block().index(), "the agent failed, and its log says why");
    }
  }

  /** Asked anew each time: a token outlives a delete or a truncate, and a link does too. */
  private static Location locate(RaidPool pool, RangeRequest request) throws IOException {
    Optional<Location> location;
    try {
      location =
          askPatiently(
              pool, new LocateRequest(request.block().block().getLocalBlock(), request.rack()));
    } catch (Refusal refusal) {
      if (refusal.code() != Refusal.NO_RAID_NODE) {
        throw refusal;
      }
      location = Optional.empty();
    }
    return location
        .filter(found -> request.end() <= found.length())
        .orElseThrow(() -> new Verdict(Verdict.Kind.NO_STRIPE, "no stripe has these bytes"));
  }

  /** No other agent could do better during a failover, and the reader would soon have tried all. */
  private static Optional<Location> askPatiently(RaidPool pool, LocateRequest request)
      throws IOException {
    long deadline = Time.monotonicNow() + pool.stripes.timeoutMillis() / 2;
    while (true) {
      try {
        return pool.line.locate(request);
      } catch (Refusal | ConnectException | EOFException e) {
        int code = e instanceof Refusal ? ((Refusal) e).code() : Channel.LATER;
        if ((code != Channel.LATER && code != Channel.NOT_ACTIVE)
            || Time.monotonicNow() > deadline) {
          throw e;
        }
      }
      ThreadUtil.sleepAtLeastIgnoreInterrupts(ASKING_PAUSE_MILLIS);
    }
  }

  private long endOfLastStrip() {
    StripeRecord record = location.stripe().record();
    long strip = (long) record.shape().subBlocks() * record.subStripBytes();
    long length = Math.min(location.length(), request.block().block().getNumBytes());
    return Math.min(length, (request.end() + strip - 1) / strip * strip);
  }

  /** Readers pick their first agent at random, so staying here on a tie rotates the work too. */
  private void redirectIfCheaper() throws IOException {
    List<DatanodeInfo> agents = new ArrayList<>(location.targets());
    Collections.shuffle(agents);
    agents.addAll(0, source.copies().stream().map(Source::node).collect(toList()));
    agents.removeIf(agent -> request.suspects().contains(agent.getDatanodeUuid()));
    Map<String, Long> costs = new HashMap<>();
    try {
      costs.put(location.askerRack(), crossRackBytesThrough(location.askerRack()));
      for (DatanodeInfo agent : agents) {
        String rack = Nodes.rackOf(agent);
        if (!costs.containsKey(rack)) {
          costs.put(rack, crossRackBytesThrough(rack));
        }
      }
    } catch (UnrecoverableException withoutSuspects) {
      return;
    }
    List<DatanodeInfo> better =
        agents.stream()
            .distinct()
            .filter(agent -> costs.get(Nodes.rackOf(agent)) < costs.get(location.askerRack()))
            .sorted(Comparator.comparing(agent -> costs.get(Nodes.rackOf(agent))))
            .limit(MAX_BETTER_AGENTS)
            .collect(toList());
    if (!better.isEmpty()) {
      throw Verdict.elsewhere(better);
    }
  }

  private long crossRackBytesThrough(String rack) throws IOException {
    boolean rangeCrosses = request.want() != Want.DIGEST && !rack.equals(request.rack());
    return source.crossRackBytes(rack) + (rangeCrosses ? end - request.start() : 0);
  }

  private void answer(Reply reply, Progress progress, AgentMetrics metrics) throws IOException {
    // Before the last plan, each loss that the code can bear may have cost a stall and a timeout.
    int timeouts = 2 * (location.stripe().record().code().parityBlocks() + 1);
    tell(() -> reply.grant(end, (long) timeouts * stripes.timeoutMillis()));
    metrics.raidDegradedReads.incr();
    if (request.want() == Want.DIGEST) {
      Digester digester = new Digester(recorded.storedWith());
      source.pourInto(
          (block, offset, bytes) -> {
            checkIfWhole(offset, bytes);
            digester.update(bytes);
            progress.advanced();
          },
          metrics);
      tell(() -> reply.digest(digester.finish()));
    } else {
      source.pourInto(
          (block, offset, bytes) -> {
            checkIfWhole(offset, bytes);
            metrics.raidDegradedBytes.incr(bytes.remaining());
            sendInPieces(bytes, reply);
          },
          metrics);
    }
    tell(() -> reply.suspects(source.failedNodes()));
  }

  private interface Message {
    void send() throws IOException;
  }

  /** A reader that has had enough simply hangs up, which is no failure of the agent's. */
  private static void tell(Message message) {
    try {
      message.send();
    } catch (IOException readerGone) {
      throw new UncheckedIOException(readerGone);
    }
  }

  /** Holds back the last strip of a whole member unless all of it matches the record. */
  private void checkIfWhole(long offset, ByteBuffer bytes) throws Verdict {
    if (request.start() == 0 && end == member.length()) {
      crc.update(bytes.duplicate());
      if (offset + bytes.remaining() == end && (int) crc.getValue() != recorded.crc()) {
        LOG.warn("Stripe {} gives wrong bytes for {}", location.stripe().id(), member.block());
        throw new Verdict(
            Verdict.Kind.WRONG, "it does not have the checksum recorded when it was encoded");
      }
    }
  }

  private static void sendInPieces(ByteBuffer bytes, Reply reply) throws IOException {
    int limit = bytes.limit();
    while (bytes.position() < limit) {
      bytes.limit(Math.min(limit, bytes.position() + RangeRequest.MAX_PIECE_BYTES));
      reply.strip(bytes);
    }
  }
}

package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.CorruptMetaHeaderException;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.ThreadUtil;
import org.apache.hadoop.util.Time;
import org.doubler.control.LinkName;
import org.doubler.control.NewReplica;
import org.doubler.control.Outcome;
import org.doubler.control.Source;
import org.doubler.control.StripeMap;
import org.doubler.control.Task;
import org.doubler.engine.Method;
import org.doubler.engine.UnrecoverableException;
import org.doubler.raid.Blocks;
import org.doubler.raid.Fingerprint;
import org.doubler.raid.Member;
import org.doubler.repair.Meter;
import org.doubler.repair.Pipeline;
import org.doubler.repair.Rebuild;
import org.doubler.repair.StripeAudit;
import org.doubler.repair.StripeCheck;
import org.doubler.wire.Destination;
import org.doubler.wire.Replica;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One of the RaidNode's tasks, being done on this node. */
final class TaskRun {
  private static final Logger LOG = LoggerFactory.getLogger(TaskRun.class);
  private static final int PARITY_CHUNK_BYTES = 512;
  private static final int INCOMING_PAUSE_MILLIS = 20;

  private final DataNode dataNode;
  private final String pool;
  private final Links links;
  private final Stripes stripes;
  private final AgentMetrics metrics;
  private final Task task;
  private final StripeMap map;
  private final Meter meter;
  private final Map<Integer, Fingerprint> fingerprints = new TreeMap<>();
  private final List<Source> wrong = new ArrayList<>();

  TaskRun(DataNode dataNode, RaidPool raid, AgentMetrics metrics, Task task, Meter meter) {
    this.dataNode = dataNode;
    this.metrics = metrics;
    this.task = task;
    this.meter = meter;
    pool = raid.id;
    links = raid.links;
    stripes = raid.stripes;
    map = task.stripe();
  }

  Outcome run() {
    String problem = "";
    try {
      if (task.kind() == Task.Kind.HOLD) {
        fingerprints.put(task.index(), hold(member(task.index())));
      } else if (task.kind() == Task.Kind.ENCODE) {
        encode();
      } else if (task.index() == Task.BY_FINGERPRINTS) {
        scrub();
      } else {
        verify();
      }
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      problem = e instanceof IOException && e.getMessage() != null ? e.getMessage() : e.toString();
      metrics.raidTaskFailures.incr();
      LOG.warn("{} failed: {}", task, problem);
      LOG.debug("{} failed", task, e);
    }
    return new Outcome(task.id(), problem, fingerprints, wrong);
  }

  private Fingerprint hold(Member member) throws IOException {
    LinkName name = new LinkName(map.id(), member.block());
    NewReplica wanted = task.replicas().isEmpty() ? null : task.replicas().get(0);
    if (wanted != null && !Blocks.same(wanted.block(), member.block())) {
      // A prefix is no member, and so gets no link.
      return make(member, checksum -> onDisk(wanted, checksum), wanted.block().getNumBytes());
    }
    awaitIncoming(member.block());
    if (links.hasReplica(member.block())) {
      return linkOwnReplica(name, member);
    }
    if (wanted == null) {
      return make(
          member,
          checksum -> new LinkStore(links, name, member.length(), checksum),
          member.length());
    }
    Fingerprint made = make(member, checksum -> onDisk(wanted, checksum), member.length());
    links.linkReplica(name, member.block(), justChecked -> {});
    return made;
  }

  /** Parity comes by Hadoop's WRITE_BLOCK, whose sender does not wait for it to be finalized. */
  private void awaitIncoming(Block block) throws IOException {
    long deadline = Time.monotonicNow() + stripes.timeoutMillis();
    while (dataNode.getFSDataset().getVolume(new ExtendedBlock(pool, block)) != null
        && !links.hasReplica(block)) {
      if (Time.monotonicNow() > deadline) {
        throw new IOException("the replica of " + block + " here is not finalized");
      }
      ThreadUtil.sleepAtLeastIgnoreInterrupts(INCOMING_PAUSE_MILLIS);
    }
  }

  private Fingerprint linkOwnReplica(LinkName name, Member member) throws IOException {
    List<Fingerprint> found = new ArrayList<>();
    try (MemberSink sink = new MemberSink(member)) {
      links.linkReplica(
          name,
          member.block(),
          reader -> {
            Stripes.pour(
                reader,
                member.index(),
                0,
                member.length(),
                sink,
                bytes -> meter.received(Meter.Origin.OWN_DISK, bytes));
            found.add(sink.finish());
          });
    } catch (ChecksumException | CorruptMetaHeaderException | MemberSink.Mismatch e) {
      dataNode.reportBadBlocks(new ExtendedBlock(pool, member.block()));
      throw e;
    }
    return found.get(0);
  }

  /** Copies the member if any node has it, and else rebuilds it. */
  private Fingerprint make(Member member, MemberSink.Opener store, long keptBytes)
      throws IOException {
    IOException failure = null;
    for (Source source : sourcesOf(member)) {
      try (MemberSink sink = new MemberSink(member, store, keptBytes)) {
        Fingerprint copied = copy(source, sink);
        metrics.raidBlocksCopied.incr();
        return copied;
      } catch (IOException e) {
        LOG.info("Cannot copy {} from {}: {}", member.block(), source.node(), e.toString());
        failure = e;
      }
    }
    if (!member.fingerprint().isPresent()) {
      throw failure == null ? new IOException("no node has " + member.block()) : failure;
    }
    try {
      return rebuild(member, store, keptBytes);
    } catch (MemberSink.Mismatch e) {
      if (!findWrongAmong(source -> source.index() != member.index())) {
        throw e;
      }
      return rebuild(member, store, keptBytes);
    }
  }

  private Fingerprint copy(Source source, MemberSink sink) throws IOException {
    stripes.copy(map, source, task.rack(), sink, meter);
    try {
      return sink.finish();
    } catch (MemberSink.Mismatch e) {
      wrong.add(source);
      throw e;
    }
  }

  private Fingerprint rebuild(Member member, MemberSink.Opener store, long keptBytes)
      throws IOException {
    Predicate<Source> usable =
        source -> source.index() != member.index() && !wrong.contains(source);
    try (MemberSink sink = new MemberSink(member, store, keptBytes)) {
      int[] wanted = {member.index()};
      Rebuild rebuild = stripes.rebuild(map, usable, task.rack(), Stripes.methodOf(map));
      long directBytes = rebuild.directCrossRackBytes(wanted);
      rebuild.run(wanted, 0, Long.MAX_VALUE, sink, metrics.ofRepair(meter));
      Fingerprint rebuilt = sink.finish();
      metrics.directCrossRackBytes.incr(directBytes);
      metrics.bytesRebuilt.incr(keptBytes);
      metrics.raidBlocksRebuilt.incr();
      LOG.info("Rebuilt {} of stripe {}, {} bytes", member.block(), map.id(), keptBytes);
      return rebuilt;
    }
  }

  /** Reads whole copies, to learn which hold wrong bytes under valid checksums. */
  private boolean findWrongAmong(Predicate<Source> suspects) {
    int known = wrong.size();
    for (Source source : map.sources()) {
      if (suspects.test(source)) {
        try (MemberSink sink = new MemberSink(member(source.index()))) {
          copy(source, sink);
        } catch (IOException e) {
          LOG.warn(
              "Member {} of stripe {} on {}: {}",
              source.index(),
              map.id(),
              source.node(),
              e.toString());
        }
      }
    }
    return wrong.size() > known;
  }

  private void encode() throws IOException {
    Map<Integer, MemberSink> sinks = new TreeMap<>();
    for (NewReplica parity : task.replicas()) {
      MemberSink.Opener store = checksum -> anywhere(parity, checksum);
      sinks.put(
          parity.index(),
          new MemberSink(member(parity.index()), store, parity.block().getNumBytes()));
    }
    computeParity(sinks);
    metrics.raidStripesEncoded.incr();
  }

  private void verify() throws IOException {
    Map<Integer, MemberSink> sinks = new TreeMap<>();
    map.record().parity().forEach(parity -> sinks.put(parity.index(), new MemberSink(parity)));
    try {
      computeParity(sinks);
    } catch (MemberSink.Mismatch e) {
      findWrongAmong(this::isData);
      throw new IOException("the data does not give the recorded parity" + culprit(), e);
    } catch (UnrecoverableException e) {
      throw new IOException("a data block is corrupt or cannot be read", e);
    }
    for (Member parity : map.record().parity()) {
      List<Source> sources = sourcesOf(parity);
      if (sources.isEmpty()) {
        throw new IOException("the parity " + parity.block() + " is missing");
      }
      try (MemberSink sink = new MemberSink(parity)) {
        copy(sources.get(0), sink);
      }
    }
  }

  /** Only a copy that the fingerprints accuse is fetched, for its recorded CRC to convict. */
  private void scrub() throws IOException {
    StripeAudit audit;
    Map<Replica, IOException> failures;
    try (StripeCheck check = stripes.check(map, task.rack(), meter)) {
      check.collect(() -> {});
      audit = check.audit();
      failures = check.failures();
    }
    // The holders read unthrottled, so this node keeps to the bandwidth limit for them all.
    for (Source source : map.sources()) {
      for (long left = member(source.index()).length(); left > 0; left -= Pipeline.ROUND_BYTES) {
        meter.received(Meter.Origin.OWN_DISK, (int) Math.min(left, Pipeline.ROUND_BYTES));
      }
    }
    if (audit.showsDamage()) {
      if (!findWrongAmong(
          source -> audit.wrong().stream().anyMatch(named -> named.index() == source.index()))) {
        findWrongAmong(any -> true);
      }
      throw new IOException("the data does not give the stored parity" + culprit());
    }
    for (Member member : map.record().members()) {
      if (audit.sound().stream().noneMatch(replica -> replica.index() == member.index())) {
        LOG.warn("Stripe {} gave no fingerprints for {}", map.id(), failures);
        throw new IOException("a block is corrupt or cannot be read");
      }
    }
  }

  private String culprit() throws IOException {
    return wrong.isEmpty()
        ? ""
        : ": " + member(wrong.get(0).index()).block() + " on " + wrong.get(0).node() + " is wrong";
  }

  /** From the data alone, with partial sums in each rack. */
  private void computeParity(Map<Integer, MemberSink> sinks) throws IOException {
    try {
      for (MemberSink sink : sinks.values()) {
        sink.storedWith(DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, PARITY_CHUNK_BYTES));
      }
      int[] wanted = sinks.keySet().stream().mapToInt(index -> index).toArray();
      Rebuild.Sink toEach = (block, offset, bytes) -> sinks.get(block).accept(block, offset, bytes);
      stripes
          .rebuild(map, this::isData, task.rack(), Method.AUTO)
          .run(wanted, 0, Long.MAX_VALUE, toEach, meter);
      for (Map.Entry<Integer, MemberSink> sink : sinks.entrySet()) {
        fingerprints.put(sink.getKey(), sink.getValue().finish());
      }
    } finally {
      sinks.values().forEach(sink -> IOUtils.cleanupWithLogger(LOG, sink));
    }
  }

  private ReplicaWriter.Store anywhere(NewReplica wanted, DataChecksum checksum)
      throws IOException {
    if (stripes.isHere(wanted.node())) {
      return onDisk(wanted, checksum);
    }
    Destination to = stripes.destinationOf(wanted);
    return new RemoteStore(dataNode, stripes.connect(to), to, checksum);
  }

  private DiskStore onDisk(NewReplica wanted, DataChecksum checksum) throws IOException {
    return new DiskStore(dataNode, stripes.destinationOf(wanted), checksum, wanted.replaces());
  }

  private boolean isData(Source source) {
    return source.index() < map.record().code().k();
  }

  private List<Source> sourcesOf(Member member) {
    return map.sources().stream()
        .filter(source -> source.index() == member.index())
        .collect(toList());
  }

  private Member member(int index) throws IOException {
    return map.record()
        .member(index)
        .orElseThrow(() -> new ProtocolException("the stripe has no member " + index));
  }
}

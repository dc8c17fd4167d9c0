package org.doubler.client;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.util.Time;
import org.doubler.engine.UnrecoverableException;
import org.doubler.hadoop.StripedStream;
import org.doubler.repair.MissingAgents;
import org.doubler.repair.Rebuild;
import org.doubler.striped.BlockGroups;
import org.doubler.striped.GroupRange;
import org.doubler.striped.GroupRange.Band;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads ranges with lost cells by layered plans, where that crosses racks less than Hadoop's read.
 * All else, and whatever fails here, is left to Hadoop. It serves many threads at once.
 */
final class DegradedReader {
  private static final Logger LOG = LoggerFactory.getLogger(DegradedReader.class);

  private final StripedStream hadoops;
  private final ErasureCodingPolicy policy;
  private final ClientSite site;
  private final ClientRack clientRack;
  private final MissingAgents missingAgents;
  private final int timeoutMillis;
  private final AtomicBoolean warned = new AtomicBoolean();

  /** Kept from Hadoop's list of dead nodes: what a relayer cannot reach, the client still may. */
  private final Set<String> failedHelpers = ConcurrentHashMap.newKeySet();

  DegradedReader(
      StripedStream hadoops,
      ClientSite site,
      ClientRack clientRack,
      MissingAgents missingAgents,
      int timeoutMillis) {
    this.hadoops = hadoops;
    this.site = site;
    this.clientRack = clientRack;
    this.missingAgents = missingAgents;
    this.timeoutMillis = timeoutMillis;
    policy = hadoops.policy();
  }

  long bytesLeftInGroup(long position) throws IOException {
    LocatedStripedBlock group = hadoops.groupAt(position);
    return group.getStartOffset() + group.getBlockSize() - position;
  }

  /** Whether Hadoop, which reads on to the end of the row, would meet a lost cell. */
  boolean isRestOfRowDegraded(long position) {
    try {
      LocatedStripedBlock group = hadoops.groupAt(position);
      long rowBytes = (long) policy.getCellSize() * policy.getNumDataUnits();
      long start = position - group.getStartOffset();
      long end = Math.min(group.getBlockSize(), start - start % rowBytes + rowBytes);
      return isDegraded(position, new GroupRange(policy, start, end));
    } catch (IOException | RuntimeException | LinkageError e) {
      LOG.debug("Leaving the read to Hadoop, which will meet the same trouble", e);
      return false;
    }
  }

  /**
   * Fills {@code into}, from 0 to its limit, with a range that lies within one group.
   *
   * @return false if Hadoop must read the range, over whatever is in the buffer by then
   */
  boolean tryToRead(long position, ByteBuffer into) throws InterruptedIOException {
    try {
      long start = position - hadoops.groupAt(position).getStartOffset();
      GroupRange range = new GroupRange(policy, start, start + into.limit());
      return isDegraded(position, range) && readRenewingTokens(position, range, into);
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      if (Thread.currentThread().isInterrupted()) {
        throw (InterruptedIOException) new InterruptedIOException("Read interrupted").initCause(e);
      }
      ClientMetrics.OF_PROCESS.fallbacks.incr();
      if (warned.compareAndSet(false, true)) {
        LOG.warn("A layered read failed, so Hadoop's own will run: {}", e.toString());
      }
      LOG.debug("The layered read at byte {} failed", position, e);
      return false;
    }
  }

  /** The NameNode takes ten minutes to miss a node, so connecting is the only way to know. */
  private boolean isDegraded(long position, GroupRange range) throws IOException {
    List<Replica> live = liveReplicas(hadoops.groupAt(position));
    List<Replica> needed = new ArrayList<>();
    for (int block : range.blocks()) {
      Optional<Replica> replica = replicaOf(block, live);
      if (!replica.isPresent()) {
        return true;
      }
      needed.add(replica.get());
    }
    for (Replica replica : needed) {
      if (site.cachesConnections() && isDown(replica)) {
        hadoops.giveUpOn(replica.node(), position);
        return isDegraded(position, range);
      }
    }
    return false;
  }

  private boolean isDown(Replica replica) {
    try {
      site.prepareConnection(replica);
      return false;
    } catch (SocketException | SocketTimeoutException e) {
      LOG.warn("Cannot reach {}: {}", replica, e.toString());
      return true;
    } catch (IOException e) {
      LOG.debug("Leaving {} to Hadoop, which can renew keys and tokens", replica, e);
      return false;
    }
  }

  /**
   * A stream may outlive its tokens, or the keys that signed them. Then every node refuses at once,
   * in a SASL handshake that does not say why, and none is to blame.
   */
  private boolean readRenewingTokens(long position, GroupRange range, ByteBuffer into)
      throws IOException {
    Set<String> blamedBefore = new HashSet<>(failedHelpers);
    long beganMillis = Time.monotonicNow();
    try {
      return readIfCheaper(hadoops.groupAt(position), range, into);
    } catch (UnrecoverableException tooFew) {
      if (Time.monotonicNow() - beganMillis >= timeoutMillis) {
        throw tooFew;
      }
      hadoops.locateAgain(position);
      failedHelpers.retainAll(blamedBefore);
      return readIfCheaper(hadoops.groupAt(position), range, into);
    }
  }

  private boolean readIfCheaper(LocatedStripedBlock group, GroupRange range, ByteBuffer into)
      throws IOException {
    List<Replica> live = liveReplicas(group);
    List<Replica> helpers =
        live.stream().filter(replica -> !failedHelpers.contains(key(replica))).collect(toList());
    Stripe stripe = BlockGroups.stripe(policy, group.getBlock(), helpers);
    String rack = clientRack.find(helpers, site::prepareConnection);
    Rebuild rebuild = new Rebuild(site, rack, stripe, missingAgents, timeoutMillis);

    List<Band> bands = range.bands();
    long saving = 0;
    try {
      for (Band band : bands) {
        saving += hadoopsCrossRackBytes(band, stripe, live, rack);
        saving -= rebuild.crossRackBytes(band.blocks, band.start, band.end);
      }
    } catch (UnrecoverableException tooFewToTry) {
      return false;
    }
    if (saving <= 0) {
      return false;
    }
    try {
      Rebuild.Sink sink = (block, offset, bytes) -> range.scatter(block, offset, bytes, into);
      for (Band band : bands) {
        rebuild.run(band.blocks, band.start, band.end, sink, site);
      }
    } finally {
      rebuild.unreadable().forEach(replica -> failedHelpers.add(key(replica)));
    }
    ClientMetrics.OF_PROCESS.read(into.limit(), saving);
    return true;
  }

  /** To decode, Hadoop reads every data block, and the first parity blocks in place of the lost. */
  private long hadoopsCrossRackBytes(Band band, Stripe stripe, List<Replica> live, String rack) {
    boolean decodes = Arrays.stream(band.blocks).anyMatch(b -> !replicaOf(b, live).isPresent());
    int blocksLeft = decodes ? policy.getNumDataUnits() : band.blocks.length;
    long bytes = 0;
    for (int block = 0; block < stripe.blocks() && blocksLeft > 0; block++) {
      long length = Math.min(band.end, stripe.length(block)) - band.start;
      Optional<Replica> replica = replicaOf(block, live);
      boolean asked = decodes || Arrays.binarySearch(band.blocks, block) >= 0;
      if (asked && (length <= 0 || replica.isPresent())) {
        blocksLeft--;
        bytes += length > 0 && !replica.get().rack().equals(rack) ? length : 0;
      }
    }
    return bytes;
  }

  private List<Replica> liveReplicas(LocatedStripedBlock group) {
    Map<DatanodeInfo, DatanodeInfo> dead = hadoops.client().getDeadNodes(hadoops.stream());
    List<Replica> live = BlockGroups.replicas(policy, group);
    live.removeIf(replica -> dead.containsKey(replica.node()));
    return live;
  }

  private static Optional<Replica> replicaOf(int block, List<Replica> replicas) {
    return replicas.stream().filter(replica -> replica.index() == block).findFirst();
  }

  private static String key(Replica replica) {
    return replica.block().getBlockId() + " " + replica.nodeId();
  }
}

package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.datatransfer.InvalidEncryptionKeyException;
import org.apache.hadoop.hdfs.security.token.block.InvalidBlockTokenException;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.BufferPool;
import org.doubler.engine.Operation;
import org.doubler.model.Input;
import org.doubler.model.Matrix;
import org.doubler.wire.Fault;
import org.doubler.wire.Replica;
import org.doubler.wire.Reply;
import org.doubler.wire.StepRequest;

/**
 * Runs one step, a round of strips at a time, on the caller's thread. Upstream nodes work ahead as
 * far as the sockets' buffers let them, so disks, arithmetic and links overlap. With no thread of
 * its own, nothing can still be writing into a buffer once it is closed.
 */
public final class Pipeline implements Closeable {
  /** Leaves room under 16 MiB for the packets and checksums of readers and writers. */
  public static final int MAX_STRIP_BUFFER_BYTES = 12 << 20;

  /** Enough of a block that system calls cost little, and few enough bytes to stay in the cache. */
  public static final int ROUND_BYTES = 256 << 10;

  private final Site site;
  private final StepRequest request;
  private final Meter meter;
  private final Meter.Role role;
  private final Operation operation;
  private final List<Feed> feeds = new ArrayList<>();
  private final Meter.Origin[] origins;
  private final ByteBuffer[] inputs;
  private final ByteBuffer[] sums;

  /** The very array of the inputs, if the step only passes its one input on. */
  private final ByteBuffer[] outputs;

  private Closeable reservation;
  private long offset;

  /**
   * @param rack where this site is
   * @param outputCount into how many buffers the step's result is cut
   */
  Pipeline(Site site, String rack, StepRequest request, int outputCount, Meter meter) {
    this.site = site;
    this.request = request;
    this.meter = meter;
    operation = Operation.of(request.step(), outputCount);
    inputs = new ByteBuffer[request.step().inputs().size()];
    sums = new ByteBuffer[inputs.length];
    outputs = operation.isCopy() ? inputs : new ByteBuffer[outputCount];
    origins = new Meter.Origin[inputs.length];
    Arrays.setAll(origins, index -> site.originOf(source(index), rack));
    role = roleOf(request, origins);
    offset = request.window().start();
  }

  private static Meter.Role roleOf(StepRequest request, Meter.Origin[] origins) {
    if (request.host() == null) {
      return Meter.Role.DECODE;
    }
    boolean ownOnly = Arrays.stream(origins).allMatch(Meter.Origin.OWN_DISK::equals);
    return ownOnly ? Meter.Role.NODE_ENCODE : Meter.Role.RELAYER_ENCODE;
  }

  /** Runs a helper's or a relayer's step, and sends its strips to the caller. */
  public static void relay(Site site, StepRequest request, Reply reply, Meter meter)
      throws IOException {
    try (Pipeline pipeline = new Pipeline(site, request.host().rack(), request, 1, meter)) {
      reply.ready(pipeline.open());
      while (pipeline.hasNext()) {
        reply.strip(pipeline.next()[0]);
      }
    }
  }

  /** Opens the inputs, and gives the checksum that the stripe's replicas are stored with. */
  DataChecksum open() throws IOException {
    takeBuffers();
    for (Input input : request.step().inputs()) {
      feeds.add(
          input.isRelay()
              ? new RelayFeed(site, request.upstream(input), request.timeoutMillis())
              : new ReplicaFeed(site, request, input, /* mayLeaveCheck= */ outputs != inputs));
    }
    forEachFeed((index, feed) -> feed.start());
    List<DataChecksum> checksums = new ArrayList<>();
    forEachFeed((index, feed) -> checksums.add(feed.awaitReady()));
    // Should the replicas disagree, the rebuilt one must not be the one to go without a checksum.
    return checksums.stream()
        .filter(checksum -> checksum.getChecksumSize() > 0)
        .findFirst()
        .orElseGet(() -> checksums.get(0));
  }

  /** The first round is the longest. */
  private void takeBuffers() throws IOException {
    Matrix matrix = request.step().matrix();
    int columnBytes = stripsInRound() * request.window().subStripBytesAt(offset);
    long bytes = (long) (matrix.width() + matrix.height()) * columnBytes;
    if (bytes > MAX_STRIP_BUFFER_BYTES) {
      reservation = site.reserveLargeBuffers(bytes);
    }
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = buffer(input(i).width() * columnBytes);
    }
    for (int i = 0; i < outputs.length && outputs != inputs; i++) {
      outputs[i] = buffer(outputWidth() * columnBytes);
    }
    meter.buffered(bytes);
  }

  /** A caller whose step is refused reads the blocks itself, unless its strips are large. */
  private ByteBuffer buffer(int bytes) throws IOException {
    boolean canRefuse = request.host() != null && reservation == null;
    return canRefuse ? BufferPool.spare(bytes) : BufferPool.take(bytes);
  }

  /** Only a RAID policy can ask for small strips, and only its protocol sends several at once. */
  private int stripsInRound() {
    return site.readsLinks() ? request.window().stripsWithin(offset, ROUND_BYTES) : 1;
  }

  /** The offset, in each block, of the strips that {@link #next} will give. */
  long offset() {
    return offset;
  }

  boolean hasNext() {
    return offset < request.window().end();
  }

  /** The next strips of each output. The buffers are this pipeline's, until the next call. */
  ByteBuffer[] next() throws IOException {
    int subStripBytes = request.window().subStripBytesAt(offset);
    int columnBytes = stripsInRound() * subStripBytes;
    forEachFeed(
        (index, feed) -> {
          long began = System.nanoTime();
          inputs[index].clear().limit(input(index).width() * columnBytes);
          int moved = feed.receive(offset, subStripBytes, inputs[index]);
          inputs[index].flip();
          sums[index] = feed.takeUncheckedSums();
          meter.waited(origins[index], System.nanoTime() - began);
          meter.receivedFrom(source(index), origins[index], moved);
        });
    if (outputs != inputs) {
      checkAndMultiply(subStripBytes, columnBytes);
    }
    offset += (long) request.window().subBlocks() * columnBytes;
    return outputs;
  }

  private void checkAndMultiply(int subStripBytes, int columnBytes) throws Fault {
    long began = System.nanoTime();
    for (ByteBuffer output : outputs) {
      output.clear().limit(outputWidth() * columnBytes);
    }
    int corrupt = operation.applyChecked(inputs, sums, Feed.CHUNK_BYTES, outputs, subStripBytes);
    meter.coded(role, System.nanoTime() - began);
    if (corrupt >= 0) {
      throw new Fault(
          Fault.Kind.UNREADABLE,
          source(corrupt),
          feeds.get(corrupt).failedCheck(offset, inputs[corrupt]));
    }
  }

  private interface FeedAction {
    void on(int index, Feed feed) throws IOException;
  }

  /** Lays a feed's failure to its block, unless a node upstream has named another already. */
  private void forEachFeed(FeedAction action) throws IOException {
    for (int index = 0; index < feeds.size(); index++) {
      try {
        action.on(index, feeds.get(index));
      } catch (InvalidBlockTokenException | InvalidEncryptionKeyException e) {
        throw new Fault(Fault.Kind.DENIED, source(index), e);
      } catch (IOException e) {
        boolean notTheFeeds = e instanceof Fault || Thread.currentThread().isInterrupted();
        throw notTheFeeds ? e : new Fault(Fault.Kind.UNREADABLE, source(index), e);
      }
    }
  }

  private Input input(int index) {
    return request.step().inputs().get(index);
  }

  private Replica source(int index) {
    return request.replica(input(index).block());
  }

  private int outputWidth() {
    return request.step().matrix().height() / outputs.length;
  }

  @Override
  public void close() {
    feeds.forEach(IOUtils::closeStream);
    feeds.clear();
    for (ByteBuffer[] buffers : new ByteBuffer[][] {inputs, outputs}) {
      BufferPool.giveBackAll(buffers);
      Arrays.fill(buffers, null);
    }
    IOUtils.closeStream(reservation);
    reservation = null;
  }
}

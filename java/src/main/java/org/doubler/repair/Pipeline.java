package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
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
import org.doubler.wire.Window;

/**
 * Runs one step, a strip at a time, on the caller's thread. Upstream nodes work ahead as far as the
 * sockets' buffers let them, so disks, arithmetic and links overlap. With no thread of its own,
 * nothing can still be writing into a buffer once it is closed.
 */
public final class Pipeline implements Closeable {
  /** Leaves room under 16 MiB for the packets and checksums of readers and writers. */
  public static final int MAX_STRIP_BUFFER_BYTES = 12 << 20;

  private final Site site;
  private final String rack;
  private final StepRequest request;
  private final Meter meter;
  private final Operation operation;
  private final List<Feed> feeds = new ArrayList<>();
  private final ByteBuffer[] inputs;
  private final ByteBuffer[] outputs;
  private Closeable reservation;
  private long offset;

  /**
   * @param rack where this site is
   * @param outputCount into how many buffers the step's result is cut
   */
  Pipeline(Site site, String rack, StepRequest request, int outputCount, Meter meter) {
    this.site = site;
    this.rack = rack;
    this.request = request;
    this.meter = meter;
    operation = Operation.of(request.step(), outputCount);
    inputs = new ByteBuffer[request.step().inputs().size()];
    outputs = new ByteBuffer[outputCount];
    offset = request.window().start();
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
              : new ReplicaFeed(site, request, input));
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

  private void takeBuffers() throws IOException {
    Matrix matrix = request.step().matrix();
    int subStripBytes = request.window().subStripBytesAt(offset);
    long bytes = (long) (matrix.width() + matrix.height()) * subStripBytes;
    if (bytes > MAX_STRIP_BUFFER_BYTES) {
      reservation = site.reserveLargeBuffers(bytes);
    }
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = BufferPool.take(input(i).width() * subStripBytes);
    }
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] = BufferPool.take(outputWidth() * subStripBytes);
    }
    meter.buffered(bytes);
  }

  /** The offset, in each block, of the strip that {@link #next} will give. */
  long offset() {
    return offset;
  }

  boolean hasNext() {
    return offset < request.window().end();
  }

  /** The next strip of each output. The buffers are this pipeline's, until the next call. */
  ByteBuffer[] next() throws IOException {
    Window window = request.window();
    int subStripBytes = window.subStripBytesAt(offset);
    long began = System.nanoTime();
    forEachFeed(
        (index, feed) -> {
          inputs[index].clear().limit(input(index).width() * subStripBytes);
          int moved = feed.receive(offset, inputs[index]);
          inputs[index].flip();
          meter.received(originOf(source(index)), moved);
        });
    long received = System.nanoTime();
    for (ByteBuffer output : outputs) {
      output.clear().limit(outputWidth() * subStripBytes);
    }
    operation.apply(inputs, outputs, subStripBytes);
    meter.timed(received - began, System.nanoTime() - received);
    offset += (long) window.subBlocks() * subStripBytes;
    return outputs;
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

  private Meter.Origin originOf(Replica replica) {
    if (site.holds(replica)) {
      return Meter.Origin.OWN_DISK;
    }
    return replica.rack().equals(rack) ? Meter.Origin.SAME_RACK : Meter.Origin.OTHER_RACK;
  }

  @Override
  public void close() {
    feeds.forEach(IOUtils::closeStream);
    feeds.clear();
    for (ByteBuffer[] buffers : new ByteBuffer[][] {inputs, outputs}) {
      for (int i = 0; i < buffers.length && buffers[i] != null; i++) {
        BufferPool.giveBack(buffers[i]);
        buffers[i] = null;
      }
    }
    IOUtils.closeStream(reservation);
    reservation = null;
  }
}

package org.doubler.wire;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.List;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;

/** The caller's side of one request to an agent. Closing it cancels the work, and all upstream. */
public final class Call implements Closeable {
  /** A chunk cannot outgrow a cell or a packet, which Hadoop keeps far below this. */
  private static final int MAX_CHUNK_BYTES = 16 << 20;

  private final Peer peer;
  private final Replica agent;
  private final Frames frames;
  private boolean answered;

  /** Takes over {@code peer}, a connection to the node of {@code agent}. */
  public Call(Peer peer, Replica agent) throws IOException {
    this.peer = peer;
    this.agent = agent;
    frames = new Frames(peer.getInputStream(), peer.getOutputStream());
  }

  /** Next come {@link #awaitReady}, and then {@link #receiveStrip} for each strip. */
  public void send(StepRequest request) throws IOException {
    send(Protocol.STEP, request);
  }

  /** As {@link #send(StepRequest)}, for a step that reads links in place of replicas. */
  public void sendLinked(StepRequest request) throws IOException {
    send(Protocol.LINKED_STEP, request);
  }

  /** Next come {@link #awaitReady}, and then {@link #receiveStrip} for each strip. */
  public void send(LinkRequest request) throws IOException {
    send(Protocol.READ_LINK, request);
  }

  /** Next comes {@link #awaitDone}. */
  public void send(RebuildRequest request) throws IOException {
    send(Protocol.REBUILD, request);
  }

  /**
   * Next comes {@link #awaitGrant}; then {@link #receivePiece} up to the end granted, or {@link
   * #awaitDigest}; and last {@link #awaitSuspects}. Any of them may throw a {@link Verdict}.
   */
  public void send(RangeRequest request) throws IOException {
    send(Protocol.READ_RANGE, request);
  }

  private void send(int kind, Fields.Writable request) throws IOException {
    ByteBuffer preamble = ByteBuffer.allocate(4);
    preamble.putShort((short) Protocol.MAGIC).putShort((short) Protocol.VERSION);
    try {
      frames.send(preamble.array(), kind, Fields.encode(request));
    } catch (IOException e) {
      throw explained(e);
    }
  }

  /** Waits until the agent's inputs are open, and gives the checksum that its replicas have. */
  public DataChecksum awaitReady() throws IOException {
    expect(Protocol.READY, next());
    return Fields.decode(frames.receive(), Call::readChecksum);
  }

  public void receiveStrip(ByteBuffer into) throws IOException {
    expect(Protocol.STRIP, next());
    frames.receive(into);
  }

  public void awaitDone() throws IOException {
    awaitAfterWork(Protocol.DONE);
  }

  /** Gives the end of what will be sent. From here on, waits as long as the agent may need. */
  public long awaitGrant(RangeRequest request) throws IOException {
    expect(Protocol.GRANT, next());
    long furthest =
        request.want() == RangeRequest.Want.BYTES_TO_STRIP_END
            ? request.block().block().getNumBytes()
            : request.end();
    return Fields.decode(
        frames.receive(),
        in -> {
          long end = in.readLong();
          Fields.require(request.end() <= end && end <= furthest, "another range was granted");
          peer.setReadTimeout(Protocol.readTimeout(in));
          return end;
        });
  }

  /** Puts at least one byte into {@code into}, and leaves it flipped. */
  public void receivePiece(ByteBuffer into) throws IOException {
    expect(Protocol.STRIP, next());
    int length = frames.payloadBytes();
    Fields.require(0 < length && length <= into.remaining(), "a strip has the wrong length");
    into.limit(into.position() + length);
    frames.receive(into);
    into.flip();
  }

  public Digest awaitDigest() throws IOException {
    return Fields.decode(awaitAfterWork(Protocol.DIGEST), Digest::readFrom);
  }

  /** The IDs of the nodes that failed the agent. */
  public List<String> awaitSuspects() throws IOException {
    expect(Protocol.SUSPECTS, next());
    return Fields.decode(frames.receive(), RangeRequest::readSuspects);
  }

  private byte[] awaitAfterWork(int expected) throws IOException {
    int kind = next();
    for (; kind == Protocol.WORKING; kind = next()) {
      frames.receive();
    }
    expect(expected, kind);
    return frames.receive();
  }

  private int next() throws IOException {
    int kind;
    try {
      kind = frames.next();
    } catch (IOException e) {
      throw explained(e);
    }
    answered = true;
    if (kind == Protocol.FAULT) {
      throw Fields.decode(frames.receive(), in -> Fault.readFrom(in, agent));
    }
    if (kind == Protocol.VERDICT) {
      throw Fields.decode(frames.receive(), Verdict::readFrom);
    }
    return kind;
  }

  /** A stock DataNode takes our magic number for a wrong version, and hangs up without a word. */
  private IOException explained(IOException e) {
    boolean hungUp = !(e instanceof InterruptedIOException || e instanceof ClosedChannelException);
    return hungUp && !answered ? new Fault(Fault.Kind.NO_AGENT, agent, e) : e;
  }

  private static void expect(int expected, int kind) throws IOException {
    Fields.require(kind == expected, "a frame is of an unexpected kind");
  }

  static DataChecksum readChecksum(DataInputStream in) throws IOException {
    int type = in.readUnsignedByte();
    int chunkBytes = in.readInt();
    Fields.require(
        type <= DataChecksum.CHECKSUM_CRC32C && 0 < chunkBytes && chunkBytes <= MAX_CHUNK_BYTES,
        "a checksum is of an unknown type, or its chunk is out of range");
    return DataChecksum.newDataChecksum(DataChecksum.Type.valueOf(type), chunkBytes);
  }

  @Override
  public void close() throws IOException {
    peer.close();
  }
}

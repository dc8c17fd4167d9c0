package org.doubler.wire;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;

/** The caller's side of one request to an agent. Closing it cancels the work, and all upstream. */
public final class Call implements Closeable {
  /** A chunk cannot outgrow a cell or a packet, which Hadoop keeps far below this. */
  private static final int MAX_CHUNK_BYTES = 16 << 20;

  private final Connection connection;
  private final Replica agent;
  private Frames frames;
  private int requestKind;
  private byte[] request;
  private boolean answered;

  /** Takes over {@code peer}, a connection to the node of {@code agent}, for this request alone. */
  public Call(Peer peer, Replica agent) throws IOException {
    this(new Connection(peer), agent);
  }

  /** Takes over {@code connection}, which is to the node of {@code agent}. */
  public Call(Connection connection, Replica agent) throws IOException {
    this.connection = connection;
    this.agent = agent;
    frames = new Frames(connection.peer().getInputStream(), connection.peer().getOutputStream());
  }

  /** Next come {@link #awaitReady}, and then {@link #receiveStrip} for each strip. */
  public void send(StepRequest request) throws IOException {
    send(Protocol.STEP, request);
  }

  /** As {@link #send(StepRequest)}, for a step that reads links in place of replicas. */
  public void sendLinked(StepRequest request) throws IOException {
    send(Protocol.LINKED_STEP, request);
  }

  /** Next comes {@link #awaitReady}. Then the connection carries {@link Packets}. */
  public void send(LinkRequest request) throws IOException {
    send(Protocol.READ_LINK, request);
  }

  /** Has the holder check the range against its CRCs. Next comes {@link #awaitDone}. */
  public void sendCheck(LinkRequest request) throws IOException {
    send(Protocol.CHECK_LINK, request);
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

  /** Next comes {@link #awaitFingerprint}. */
  public void send(FingerprintRequest request) throws IOException {
    send(Protocol.TAKE_FINGERPRINT, request);
  }

  private void send(int kind, Fields.Writable fields) throws IOException {
    requestKind = kind;
    request = Fields.encode(fields);
    transmit();
  }

  private void transmit() throws IOException {
    boolean isStep = requestKind == Protocol.STEP || requestKind == Protocol.LINKED_STEP;
    Peer peer = connection.peer();
    frames =
        new Frames(
            isStep ? connection.steadyInput() : peer.getInputStream(), peer.getOutputStream());
    ByteBuffer preamble = ByteBuffer.allocate(4);
    preamble.putShort((short) Protocol.MAGIC).putShort((short) Protocol.versionOf(requestKind));
    try {

      frames.send(preamble.array(), requestKind, request);
    } catch (IOException e) {
      transmitAgainOrThrow(e);
    }
  }

  private void transmitAgainOrThrow(IOException e) throws IOException {
    if (answered || !Connection.isHangUp(e)) {
      throw e;
    }
    if (!connection.renewAfter(e)) {
      // A stock DataNode takes our magic number for a wrong version, and hangs up without a word.
      throw new Fault(Fault.Kind.NO_AGENT, agent, e);
    }
    transmit();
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
    finish();
  }

  /** Gives the end of what will be sent. From here on, waits as long as the agent may need. */
  public long awaitGrant(RangeRequest request) throws IOException {
    return awaitGrant(request, Integer.MAX_VALUE);
  }

  /** As {@link #awaitGrant(RangeRequest)}, for a caller that would sooner ask another agent. */
  public long awaitGrant(RangeRequest request, int maxSilenceMillis) throws IOException {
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
          connection.peer().setReadTimeout(Math.min(maxSilenceMillis, Protocol.readTimeout(in)));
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

  public long[] awaitFingerprint(FingerprintRequest request) throws IOException {
    byte[] answer = awaitAfterWork(Protocol.FINGERPRINT);
    long[] fingerprint = new long[request.subBlocks()];
    Fields.require(
        answer.length == fingerprint.length * Long.BYTES, "a fingerprint has the wrong length");
    ByteBuffer.wrap(answer).asLongBuffer().get(fingerprint);
    finish();
    return fingerprint;
  }

  /** The IDs of the nodes that failed the agent. */
  public List<String> awaitSuspects() throws IOException {
    expect(Protocol.SUSPECTS, next());
    List<String> suspects = Fields.decode(frames.receive(), RangeRequest::readSuspects);
    finish();
    return suspects;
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
      transmitAgainOrThrow(e);
      return next();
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

  /** Says that the last strip has been received, so that the connection can serve again. */
  public void finish() {
    connection.finish();
  }

  @Override
  public void close() {
    connection.close();
  }
}

package org.doubler.wire;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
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

  /** Next comes {@link #awaitDone}. */
  public void send(RebuildRequest request) throws IOException {
    send(Protocol.REBUILD, request);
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
    int kind;
    do {
      kind = next();
      frames.receive();
    } while (kind == Protocol.WORKING);
    expect(Protocol.DONE, kind);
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

  private static DataChecksum readChecksum(DataInputStream in) throws IOException {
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

package org.doubler.wire;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;

/** The agent's side of one request. */
public final class Reply {
  /** What an agent can be asked. */
  public interface Handler {
    /** Answers with {@link Reply#ready}, and then {@link Reply#strip} for each strip. */
    void runStep(StepRequest request, Reply reply) throws IOException;

    /** Calls {@link Reply#working} now and then, and returns when the blocks are stored. */
    void rebuild(RebuildRequest request, Reply reply) throws IOException;

    /** As {@link #runStep}, reading links in place of replicas. */
    default void runLinkedStep(StepRequest request, Reply reply) throws IOException {
      throw new ProtocolException("this agent keeps no links");
    }

    /** Answers with {@link Reply#ready}, and then {@link Reply#packets}. */
    default void readLink(LinkRequest request, Reply reply) throws IOException {
      throw new ProtocolException("this agent keeps no links");
    }

    /** Calls {@link Reply#working} now and then, and returns when it has reported any damage. */
    default void checkLink(LinkRequest request, Reply reply) throws IOException {
      throw new ProtocolException("this agent keeps no links");
    }

    /**
     * Answers with {@link Reply#grant}; then {@link Reply#strip} for each piece, or {@link
     * Reply#digest}; and last {@link Reply#suspects}. It may throw a {@link Verdict} at any point.
     */
    default void readRange(RangeRequest request, Reply reply) throws IOException {
      throw new ProtocolException("this agent keeps no links");
    }

    /** Calls {@link Reply#working} now and then. */
    default long[] fingerprint(FingerprintRequest request, Reply reply) throws IOException {
      throw new ProtocolException("this agent takes no fingerprints");
    }
  }

  private final Frames frames;
  private final OutputStream out;
  private final Reception reception;
  private boolean sendsPackets;

  /** For a request that shares its room with no other, and has the longest time to arrive. */
  public Reply(InputStream in, OutputStream out) {
    this(in, out, new Reception(Protocol.MAX_TIMEOUT_MILLIS));
  }

  /** The magic number has been read from {@code in} already. */
  public Reply(InputStream in, OutputStream out, Reception reception) {
    frames = new Frames(reception.timed(in), out);
    this.reception = reception;
    this.out = out;
  }

  /** Reads the request and hands it over. A failure is told to the caller, and thrown as well. */
  public void serve(Handler handler) throws IOException {
    try {
      dispatch(handler);
    } catch (Verdict verdict) {
      frames.send(Protocol.VERDICT, Fields.encode(verdict));
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      Fault fault =
          e instanceof Fault
              ? (Fault) e
              : new Fault(Fault.Kind.REFUSED, Fault.OWN_BLOCK, e.toString());
      try {
        // Amid packets a frame would be taken for data. Hanging up says enough.
        if (!sendsPackets) {
          frames.send(Protocol.FAULT, fault.encode());
          frames.discardUnread();
        }
      } catch (IOException callerGone) {
        e.addSuppressed(callerGone);
      }
      throw e;
    }
  }

  private void dispatch(Handler handler) throws IOException {
    ByteBuffer versionField = ByteBuffer.allocate(2);
    frames.fill(versionField);
    int version = Short.toUnsignedInt(versionField.getShort(0));
    int kind = frames.next();
    Closeable room = reception.makeRoom(frames);
    try {
      dispatch(handler, version, kind, frames.receive());
    } finally {
      room.close();
    }
  }

  private void dispatch(Handler handler, int version, int kind, byte[] request) throws IOException {
    if (version < 1 || version > Protocol.VERSION) {
      String message =
          "this agent speaks protocols 1 to " + Protocol.VERSION + ", and not " + version;
      throw new Fault(Fault.Kind.NO_AGENT, Fault.OWN_BLOCK, message);
    }
    switch (kind) {
      case Protocol.STEP:
        handler.runStep(Fields.decode(request, StepRequest::readFrom), this);
        break;
      case Protocol.REBUILD:
        handler.rebuild(Fields.decode(request, RebuildRequest::readFrom), this);
        frames.send(Protocol.DONE, new byte[0]);
        break;
      case Protocol.LINKED_STEP:
        handler.runLinkedStep(Fields.decode(request, StepRequest::readFrom), this);
        break;
      case Protocol.READ_LINK:
        handler.readLink(Fields.decode(request, LinkRequest::readFrom), this);
        break;
      case Protocol.CHECK_LINK:
        handler.checkLink(Fields.decode(request, LinkRequest::readFrom), this);
        frames.send(Protocol.DONE, new byte[0]);
        break;
      case Protocol.READ_RANGE:
        handler.readRange(Fields.decode(request, RangeRequest::readFrom), this);
        break;
      case Protocol.TAKE_FINGERPRINT:
        long[] fingerprint =
            handler.fingerprint(Fields.decode(request, FingerprintRequest::readFrom), this);
        ByteBuffer answer = ByteBuffer.allocate(fingerprint.length * Long.BYTES);
        answer.asLongBuffer().put(fingerprint);
        frames.send(Protocol.FINGERPRINT, answer.array());
        break;
      default:
        throw new ProtocolException("the request is of an unknown kind");
    }
  }

  public void ready(DataChecksum checksum) throws IOException {
    frames.send(Protocol.READY, checksum.getHeader());
  }

  public void strip(ByteBuffer bytes) throws IOException {
    frames.send(Protocol.STRIP, bytes);
  }

  /** The rest of the answer, from the chunk at {@code position} on. */
  public PacketSender packets(long position) {
    sendsPackets = true;
    return new PacketSender(out, position);
  }

  /** Promises a range up to {@code end}, with no silence longer than the time given. */
  public void grant(long end, long silenceMillis) throws IOException {
    int timeout = (int) Math.min(silenceMillis, Protocol.MAX_TIMEOUT_MILLIS);
    frames.send(Protocol.GRANT, ByteBuffer.allocate(12).putLong(end).putInt(timeout).array());
  }

  public void digest(Digest digest) throws IOException {
    frames.send(Protocol.DIGEST, Fields.encode(digest));
  }

  /** Names the nodes that failed, so that the reader's next request need not wait for them. */
  public void suspects(List<String> nodeIds) throws IOException {
    frames.send(Protocol.SUSPECTS, Fields.encode(out -> RangeRequest.writeSuspects(out, nodeIds)));
  }

  /** Shows that the work goes on. It fails once the caller has gone, which cancels the work. */
  public void working() throws IOException {
    frames.send(Protocol.WORKING, new byte[0]);
  }
}

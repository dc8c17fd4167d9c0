package org.doubler.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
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
  }

  private final Frames frames;

  /** The magic number has been read from {@code in} already. */
  public Reply(InputStream in, OutputStream out) {
    frames = new Frames(in, out);
  }

  /** Reads the request and hands it over. A failure is told to the caller, and thrown as well. */
  public void serve(Handler handler) throws IOException {
    try {
      dispatch(handler);
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      Fault fault =
          e instanceof Fault
              ? (Fault) e
              : new Fault(Fault.Kind.REFUSED, Fault.OWN_BLOCK, e.toString());
      try {
        frames.send(Protocol.FAULT, fault.encode());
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
    // Read even what will be refused: closing on unread bytes resets, and may lose the answer.
    byte[] request = frames.receive();
    if (version != Protocol.VERSION) {
      String message = "this agent speaks protocol " + Protocol.VERSION + ", and not " + version;
      throw new Fault(Fault.Kind.NO_AGENT, Fault.OWN_BLOCK, message);
    }
    if (kind == Protocol.STEP) {
      handler.runStep(Fields.decode(request, StepRequest::readFrom), this);
    } else {
      Fields.require(kind == Protocol.REBUILD, "the request is of an unknown kind");
      handler.rebuild(Fields.decode(request, RebuildRequest::readFrom), this);
      frames.send(Protocol.DONE, new byte[0]);
    }
  }

  public void ready(DataChecksum checksum) throws IOException {
    frames.send(Protocol.READY, checksum.getHeader());
  }

  public void strip(ByteBuffer bytes) throws IOException {
    frames.send(Protocol.STRIP, bytes);
  }

  /** Shows that the work goes on. It fails once the caller has gone, which cancels the work. */
  public void working() throws IOException {
    frames.send(Protocol.WORKING, new byte[0]);
  }
}

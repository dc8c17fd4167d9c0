package org.doubler.wire;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedChannelException;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.io.IOUtils;

/** A connection, for the length of one request. Closed before {@link #finish}, it is dropped. */
public final class Connection implements Closeable {
  /** Where connections to one node come from, and go back to. */
  interface Home {
    Peer dial() throws IOException;

    int timeoutMillis();

    void keep(Peer peer) throws IOException;
  }

  private final Home home;
  private Peer peer;
  private boolean wasIdle;
  private boolean finished;
  private boolean closed;

  /** One that serves no second request. */
  Connection(Peer peer) {
    this(peer, false, null);
  }

  Connection(Peer peer, boolean wasIdle, Home home) {
    this.peer = peer;
    this.wasIdle = wasIdle;
    this.home = home;
  }

  public Peer peer() {
    return peer;
  }

  /** The peer's input, for an answer that should flow. It must not trickle any more than stop. */
  public InputStream steadyInput() throws IOException {
    InputStream in = peer.getInputStream();
    return home == null ? in : new SteadyInput(in, home.timeoutMillis(), System::nanoTime);
  }

  /**
   * Is told of a failure before any answer. If the other side may only have tired of waiting while
   * the connection was idle, this opens a new one.
   *
   * @return whether to send the request again
   */
  public boolean renewAfter(IOException failure) throws IOException {
    if (!wasIdle || !isHangUp(failure)) {
      return false;
    }
    wasIdle = false;
    IOUtils.closeStream(peer);
    peer = home.dial();
    return true;
  }

  /** As against a timeout, or an interrupt on this side. */
  static boolean isHangUp(IOException failure) {
    return !(failure instanceof InterruptedIOException
        || failure instanceof ClosedChannelException);
  }

  /**
   * Call it only when every byte of the answer has been read: the next request would get the rest.
   */
  public void finish() {
    finished = true;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      if (finished && home != null) {
        home.keep(peer);
        return;
      }
    } catch (IOException broken) {
      // Then it is not worth keeping.
    }
    IOUtils.closeStream(peer);
  }
}

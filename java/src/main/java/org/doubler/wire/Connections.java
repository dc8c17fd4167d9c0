package org.doubler.wire;

import java.io.IOException;
import org.apache.hadoop.hdfs.PeerCache;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.io.IOUtils;

/**
 * A process's connections to DataNodes. One that has finished a request is kept for the next, which
 * spares that a handshake, a new thread on the other side, and TCP's slow start.
 */
public final class Connections {
  /** Opens a connection, through any SASL handshake. */
  public interface Dialer {
    /** A read on the connection waits at most the given time. */
    Peer dial(Replica replica, int timeoutMillis) throws IOException;

    /**
     * The name that connections to the replica's node are kept under. Hadoop's equality leaves out
     * the host name, which may be what is dialled. So without it, whoever names a node in a request
     * could leave a connection to a host of their own, for the next repair to read from.
     */
    default DatanodeID nameOf(Replica replica) {
      return new DatanodeID(
          replica.nodeId() + " at " + replica.node().getHostName(), replica.node());
    }
  }

  private final Dialer dialer;
  private final PeerCache idle;
  private final int idleTimeoutMillis;

  /**
   * @param idle may be shared with Hadoop's own readers
   * @param idleTimeoutMillis the read timeout that they expect of what they find in it
   */
  public Connections(Dialer dialer, PeerCache idle, int idleTimeoutMillis) {
    this.dialer = dialer;
    this.idle = idle;
    this.idleTimeoutMillis = idleTimeoutMillis;
  }

  /** For Hadoop's READ_BLOCK. */
  public Connection toDataNode(Replica replica, int timeoutMillis) throws IOException {
    return take(dialer.nameOf(replica), replica, timeoutMillis);
  }

  /** These are kept under another name: once Hadoop has a connection, no agent gets it back. */
  public Connection toAgent(Replica replica, int timeoutMillis) throws IOException {
    DatanodeID node = dialer.nameOf(replica);
    return take(new DatanodeID("agent of " + node.getDatanodeUuid(), node), replica, timeoutMillis);
  }

  private Connection take(DatanodeID name, Replica replica, int timeoutMillis) throws IOException {
    Connection.Home home =
        new Connection.Home() {
          @Override
          public Peer dial() throws IOException {
            return dialer.dial(replica, timeoutMillis);
          }

          @Override
          public int timeoutMillis() {
            return timeoutMillis;
          }

          @Override
          public void keep(Peer peer) throws IOException {
            peer.setReadTimeout(idleTimeoutMillis);
            idle.put(name, peer);
          }
        };
    Peer kept = idle.get(name, /* isDomain= */ false);
    if (kept != null) {
      try {
        kept.setReadTimeout(timeoutMillis);
        return new Connection(kept, /* wasIdle= */ true, home);
      } catch (IOException closed) {
        IOUtils.closeStream(kept);
      }
    }
    return new Connection(home.dial(), /* wasIdle= */ false, home);
  }
}

package org.doubler.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.net.NetUtils;
import org.doubler.wire.Connections;
import org.doubler.wire.Replica;

/** Connects as a client of Hadoop's does, and shares its cache of connections. */
final class ClientDialer implements Connections.Dialer {
  private final DFSClient client;

  ClientDialer(DFSClient client) {
    this.client = client;
  }

  Connections connections() {
    return new Connections(
        this, client.getClientContext().getPeerCache(), client.getConf().getSocketTimeout());
  }

  /**
   * Hadoop's own, since the cache is shared. A client's nodes are named by the NameNode and agents.
   */
  @Override
  public DatanodeID nameOf(Replica replica) {
    return replica.node();
  }

  @Override
  public Peer dial(Replica replica, int timeoutMillis) throws IOException {
    boolean byName = client.getConf().isConnectToDnViaHostname();
    InetSocketAddress address = NetUtils.createSocketAddr(replica.node().getXferAddr(byName));
    Peer peer = client.newConnectedPeer(address, replica.token(), replica.node());
    try {
      peer.setReadTimeout(timeoutMillis);
      return peer;
    } catch (IOException e) {
      IOUtils.closeStream(peer);
      throw e;
    }
  }
}

package org.doubler.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Optional;
import javax.net.SocketFactory;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.datatransfer.InvalidEncryptionKeyException;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.util.Time;
import org.doubler.config.Settings;
import org.doubler.repair.SlowNodes;
import org.doubler.wire.Connections;
import org.doubler.wire.Replica;

/** Connects as a client of Hadoop's does, and shares its cache of connections. */
final class ClientDialer implements Connections.Dialer {
  private final DFSClient client;
  private final Connections connections;
  private final SlowNodes slowNodes;

  /** Empty if only Hadoop knows which interface to connect from. */
  private final Optional<SocketFactory> sockets;

  ClientDialer(DFSClient client, Configuration conf) {
    this.client = client;
    connections =
        new Connections(
            this, client.getClientContext().getPeerCache(), client.getConf().getSocketTimeout());
    slowNodes = new SlowNodes((int) Settings.STALL.read(conf).toMillis(), Time::monotonicNow);
    sockets =
        conf.getTrimmedStrings(HdfsClientConfigKeys.DFS_CLIENT_LOCAL_INTERFACES).length > 0
            ? Optional.empty()
            : Optional.of(NetUtils.getSocketFactory(conf, ClientProtocol.class));
  }

  DFSClient client() {
    return client;
  }

  Connections connections() {
    return connections;
  }

  SlowNodes slowNodes() {
    return slowNodes;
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
    Peer peer;
    try {
      peer = connect(replica, timeoutMillis);
    } catch (InvalidEncryptionKeyException retired) {
      client.clearDataEncryptionKey();
      peer = connect(replica, timeoutMillis);
    }
    try {
      peer.setReadTimeout(timeoutMillis);
      peer.setWriteTimeout(client.getConf().getSocketTimeout());
      return peer;
    } catch (IOException e) {
      IOUtils.closeStream(peer);
      throw e;
    }
  }

  /** Hadoop's own call would wait a minute for a node that is frozen or cut off. */
  private Peer connect(Replica replica, int timeoutMillis) throws IOException {
    boolean byName = client.getConf().isConnectToDnViaHostname();
    InetSocketAddress address = NetUtils.createSocketAddr(replica.node().getXferAddr(byName));
    if (!sockets.isPresent()) {
      return client.newConnectedPeer(address, replica.token(), replica.node());
    }
    Socket socket = sockets.get().createSocket();
    try {
      NetUtils.connect(socket, address, timeoutMillis);
      return DFSUtilClient.peerFromSocketAndKey(
          client.getSaslDataTransferClient(),
          socket,
          client,
          replica.token(),
          replica.node(),
          timeoutMillis);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeSocket(socket);
      throw e;
    }
  }
}

package org.doubler.datanode;

import java.io.IOException;
import java.net.Socket;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.PeerCache;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.datanode.DNConf;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.util.Time;
import org.doubler.config.Settings;
import org.doubler.repair.RemoteReplica;
import org.doubler.repair.ReplicaReader;
import org.doubler.repair.Site;
import org.doubler.repair.SlowNodes;
import org.doubler.wire.Connections;
import org.doubler.wire.Replica;

/** A DataNode as the place where steps run. */
final class DataNodeSite implements Site {
  private static final int MAX_IDLE_CONNECTIONS = 64;

  private final DataNode dataNode;
  private final Connections connections;
  private final SlowNodes slowNodes;

  DataNodeSite(DataNode dataNode) {
    this.dataNode = dataNode;
    slowNodes =
        new SlowNodes((int) Settings.STALL.read(dataNode.getConf()).toMillis(), Time::monotonicNow);
    // As a client's, they expire a second before the other side hangs up by default.
    PeerCache idle =
        new PeerCache(
            MAX_IDLE_CONNECTIONS, HdfsClientConfigKeys.DFS_CLIENT_SOCKET_CACHE_EXPIRY_MSEC_DEFAULT);
    connections = new Connections(this::connect, idle, dataNode.getDnConf().getSocketTimeout());
  }

  @Override
  public boolean holds(Replica replica) {
    return is(replica.node());
  }

  boolean is(DatanodeInfo node) {
    return node.getDatanodeUuid().equals(dataNode.getDatanodeUuid());
  }

  @Override
  public Connections connections() {
    return connections;
  }

  @Override
  public SlowNodes slowNodes() {
    return slowNodes;
  }

  /** A new connection, on which a read waits at most the given time. */
  Peer connect(Replica replica, int timeoutMillis) throws IOException {
    DNConf conf = dataNode.getDnConf();
    String address = replica.node().getXferAddr(conf.getConnectToDnViaHostname());
    Socket socket = dataNode.newSocket();
    try {
      NetUtils.connect(socket, NetUtils.createSocketAddr(address), timeoutMillis);
      return DFSUtilClient.peerFromSocketAndKey(
          dataNode.getSaslClient(),
          socket,
          dataNode.getDataEncryptionKeyFactoryForBlock(replica.block()),
          replica.token(),
          replica.node(),
          timeoutMillis);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeSocket(socket);
      throw e;
    }
  }

  @Override
  public ReplicaReader open(Replica replica, long start, long end, int timeoutMillis)
      throws IOException {
    if (holds(replica)) {
      return new DiskReader(dataNode, replica.block());
    }
    return RemoteReplica.open(connections, replica, start, end, timeoutMillis);
  }

  @Override
  public void reportCorrupt(Replica replica, long position) throws IOException {
    if (holds(replica)) {
      dataNode.reportBadBlocks(replica.block());
    } else {
      dataNode.reportRemoteBadBlock(replica.node(), replica.block());
    }
  }
}

package org.doubler.client;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.PeerCache;
import org.apache.hadoop.hdfs.ReadStatistics;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.net.SocketInputStream;
import org.doubler.repair.Meter;
import org.doubler.repair.RemoteReplica;
import org.doubler.repair.ReplicaReader;
import org.doubler.repair.Site;
import org.doubler.repair.SlowNodes;
import org.doubler.wire.Connections;
import org.doubler.wire.Replica;

/** A client as the target of a repair. */
final class ClientSite implements Site, Meter {
  private final DFSClient client;
  private final ClientDialer dialer;
  private final boolean cachesConnections;
  private final IntConsumer bytesRead;

  ClientSite(ClientDialer dialer, Configuration conf, IntConsumer bytesRead) {
    this.dialer = dialer;
    this.bytesRead = bytesRead;
    client = dialer.client();
    cachesConnections =
        conf.getInt(
                HdfsClientConfigKeys.DFS_CLIENT_SOCKET_CACHE_CAPACITY_KEY,
                HdfsClientConfigKeys.DFS_CLIENT_SOCKET_CACHE_CAPACITY_DEFAULT)
            > 0;
  }

  /** Has what a stream reads show in Hadoop's statistics. */
  static IntConsumer countingIn(ReadStatistics ofStream, FileSystem.Statistics ofFileSystem) {
    return bytes -> {
      ofStream.addRemoteBytes(bytes);
      ofFileSystem.incrementBytesRead(bytes);
      ofFileSystem.incrementBytesReadErasureCoded(bytes);
    };
  }

  @Override
  public boolean holds(Replica replica) {
    return false;
  }

  @Override
  public Connections connections() {
    return dialer.connections();
  }

  @Override
  public SlowNodes slowNodes() {
    return dialer.slowNodes();
  }

  /** Without Hadoop's cache of connections, {@link #prepareConnection} would double them. */
  boolean cachesConnections() {
    return cachesConnections;
  }

  /**
   * Makes sure that Hadoop's cache has a connection to the replica's node. Hadoop's read then uses
   * it, so learning that a node is down costs a healthy read nothing.
   *
   * @return this end's address, as in "/10.0.0.1:50312"
   */
  String prepareConnection(Replica replica) throws IOException {
    PeerCache cache = client.getClientContext().getPeerCache();
    Peer peer = cache.get(replica.node(), false);
    while (peer != null && hasHungUp(peer)) {
      IOUtils.closeStream(peer);
      peer = cache.get(replica.node(), false);
    }
    if (peer == null) {
      peer = dialer.dial(replica, client.getConf().getSocketTimeout());
    }
    String ownAddress = peer.getLocalAddressString();
    cache.put(replica.node(), peer);
    return ownAddress;
  }

  /** An idle connection has nothing to read. Under encryption this cannot be seen, and is false. */
  private static boolean hasHungUp(Peer idle) {
    try {
      InputStream in = idle.getInputStream();
      // Hadoop keeps the channel non-blocking.
      return in instanceof SocketInputStream
          && ((SocketInputStream) in).getChannel().read(ByteBuffer.allocate(1)) != 0;
    } catch (IOException reset) {
      return true;
    }
  }

  @Override
  public ReplicaReader open(Replica replica, long start, long end, int timeoutMillis)
      throws IOException {
    return RemoteReplica.open(connections(), replica, start, end, timeoutMillis);
  }

  @Override
  public void reportCorrupt(Replica replica, long position) throws IOException {
    LocatedBlock corrupt = new LocatedBlock(replica.block(), new DatanodeInfo[] {replica.node()});
    client.reportBadBlocks(new LocatedBlock[] {corrupt});
  }

  @Override
  public void received(Origin origin, int bytes) {
    bytesRead.accept(bytes);
  }
}

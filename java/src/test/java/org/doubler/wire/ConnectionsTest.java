package org.doubler.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.io.IOException;
import org.apache.hadoop.hdfs.PeerCache;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.security.token.Token;
import org.junit.jupiter.api.Test;

class ConnectionsTest {
  private final Connections connections =
      new Connections(
          (replica, timeoutMillis) -> new RecordedPeer(new byte[0]),
          new PeerCache(8, 3_600_000),
          60_000);

  private static Replica on(String hostName) {
    DatanodeInfo node =
        new DatanodeInfo.DatanodeInfoBuilder()
            .setNodeID(new DatanodeID("127.0.0.1", hostName, "uuid", 9866, 0, 0, 0))
            .build();
    return new Replica(0, new ExtendedBlock("pool", 1), node, new Token<>());
  }

  private static Peer used(Connection connection) {
    connection.finish();
    connection.close();
    return connection.peer();
  }

  @Test
  void aKeptConnectionGetsTheTimeoutOfEachUser() throws IOException {
    RecordedPeer peer = (RecordedPeer) used(connections.toDataNode(on("one"), 1000));
    assertEquals(60_000, peer.readTimeoutMillis);
    assertSame(peer, connections.toDataNode(on("one"), 2000).peer());
    assertEquals(2000, peer.readTimeoutMillis);
  }

  @Test
  void hadoopsConnectionsAndAgentsAreKeptApart() throws IOException {
    Peer hadoops = used(connections.toDataNode(on("one"), 1000));
    assertNotSame(hadoops, used(connections.toAgent(on("one"), 1000)));
    assertSame(hadoops, connections.toDataNode(on("one"), 1000).peer());
  }

  @Test
  void aConnectionToAnotherHostNameIsNeverTakenForTheNodes() throws IOException {
    assertNotSame(
        used(connections.toDataNode(on("other"), 1000)),
        used(connections.toDataNode(on("one"), 1000)));
    assertNotSame(
        used(connections.toAgent(on("other"), 1000)), used(connections.toAgent(on("one"), 1000)));
  }

  @Test
  void closingTwiceKeepsItOnce() throws IOException {
    Connection first = connections.toAgent(on("one"), 1000);
    used(first);
    first.close();
    assertSame(first.peer(), connections.toAgent(on("one"), 1000).peer());
    assertNotSame(first.peer(), connections.toAgent(on("one"), 1000).peer());
  }
}

package org.doubler.raid.life;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.datatransfer.Sender;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.token.Token;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;

/** Moves one replica with the request that the Balancer and the Mover send. */
final class BlockMover {
  private BlockMover() {}

  static void move(Lab lab, Replica replica, Node to) throws IOException {
    DFSClient client = lab.admin().getClient();
    Configuration conf = lab.admin().getConf();
    DatanodeInfo source = infoOf(lab, replica.node());
    DatanodeInfo target = infoOf(lab, to);
    NameNodeConnector.setWrite2IdFile(false);
    try (NameNodeConnector connector =
        new NameNodeConnector(
            "mover",
            lab.admin().getUri(),
            new org.apache.hadoop.fs.Path("/unused"),
            null,
            conf,
            1)) {
      Token<BlockTokenIdentifier> token =
          connector
              .getKeyManager()
              .getAccessToken(replica.block(), new StorageType[] {StorageType.DISK}, new String[0]);
      try (Peer peer =
          client.newConnectedPeer(NetUtils.createSocketAddr(target.getXferAddr()), token, target)) {
        new Sender(new DataOutputStream(peer.getOutputStream()))
            .replaceBlock(
                replica.block(), StorageType.DISK, token, source.getDatanodeUuid(), source, null);
        // The target hangs up when it has the block.
        org.apache.hadoop.io.IOUtils.readFullyToByteArray(
            new DataInputStream(peer.getInputStream()));
      }
    }
  }

  private static DatanodeInfo infoOf(Lab lab, Node node) throws IOException {
    return Arrays.stream(lab.admin().getDataNodeStats())
        .filter(info -> info.getIpAddr().equals(node.host().address()))
        .findFirst()
        .get();
  }
}

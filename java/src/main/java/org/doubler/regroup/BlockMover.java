package org.doubler.regroup;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.NameNodeProxies;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.datatransfer.InvalidEncryptionKeyException;
import org.apache.hadoop.hdfs.protocol.datatransfer.Sender;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.BlockOpResponseProto;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.Status;
import org.apache.hadoop.hdfs.protocolPB.PBHelperClient;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.server.balancer.KeyManager;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocol;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.LimitInputStream;
import org.doubler.shell.Hdfs;

/**
 * Sends the Balancer's request. The target copies the block and checks its CRCs, and then tells the
 * NameNode, with a hint of the old copy. So that is deleted only once the new one is known.
 */
final class BlockMover implements Closeable {
  /** The Balancer's. A target that is copying sends a sign of life twice a minute. */
  private static final int SILENCE_MILLIS = 300_000;

  private static final int MAX_ANSWER_BYTES = 64 << 10;

  /** The move has failed for certain. After any other failure, the target may still finish it. */
  static final class NotMoved extends IOException {
    private static final long serialVersionUID = 1;

    NotMoved(String reason) {
      super(reason);
    }
  }

  private final DFSClient client;
  private final NamenodeProtocol nameNode;
  private final KeyManager keys;

  BlockMover(Hdfs hdfs) throws IOException {
    DistributedFileSystem fs = hdfs.fs();
    client = fs.getClient();
    nameNode =
        NameNodeProxies.createProxy(
                fs.getConf(), fs.getUri(), NamenodeProtocol.class, new AtomicBoolean())
            .getProxy();
    try {
      if (hdfs.call(() -> !nameNode.isUpgradeFinalized() || nameNode.isRollingUpgrade())) {
        throw new IOException(
            "finalize HDFS's upgrade first: until then, a block that moves frees no space");
      }
      String pool = hdfs.call(nameNode::versionRequest).getBlockPoolID();
      // It only signs tokens. Hadoop's client brings the key that encrypts a connection.
      keys = hdfs.call(() -> new KeyManager(pool, nameNode, false, fs.getConf()));
    } catch (IOException | RuntimeException e) {
      RPC.stopProxy(nameNode);
      throw e;
    }
    keys.startBlockKeyUpdater();
  }

  void move(Group group, Move move) throws IOException {
    ExtendedBlock block = group.block(move.from.index);
    StorageType type = move.to.storageType;
    Token<BlockTokenIdentifier> token;
    Peer connected;
    try {
      token = keys.getAccessToken(block, new StorageType[] {type}, new String[0]);
      String address = move.to.node.getXferAddr(client.getConf().isConnectToDnViaHostname());
      connected = client.newConnectedPeer(NetUtils.createSocketAddr(address), token, move.to.node);
    } catch (IOException e) {
      if (e instanceof InvalidEncryptionKeyException) {
        client.clearDataEncryptionKey();
      }
      throw new NotMoved(Hdfs.reasonOf(e));
    }
    try (Peer peer = connected) {
      peer.setReadTimeout(SILENCE_MILLIS);
      new Sender(new DataOutputStream(new BufferedOutputStream(peer.getOutputStream())))
          .replaceBlock(block, type, token, move.from.nodeId(), move.from.node, null);
      BlockOpResponseProto answer;
      do {
        InputStream in = new LimitInputStream(peer.getInputStream(), MAX_ANSWER_BYTES);
        answer = BlockOpResponseProto.parseFrom(PBHelperClient.vintPrefixed(in));
      } while (answer.getStatus() == Status.IN_PROGRESS);
      if (answer.getStatus() != Status.SUCCESS) {
        throw new NotMoved(
            answer.getMessage().isEmpty() ? answer.getStatus().name() : answer.getMessage());
      }
    }
  }

  @Override
  public void close() {
    keys.close();
    RPC.stopProxy(nameNode);
  }
}

package org.doubler.datanode;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.datatransfer.BlockConstructionStage;
import org.apache.hadoop.hdfs.protocol.datatransfer.Sender;
import org.apache.hadoop.hdfs.server.datanode.CachingStrategy;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Destination;
import org.doubler.wire.PacketSender;

/**
 * A new replica on another node, sent with Hadoop's WRITE_BLOCK as one DataNode's copy to another.
 * The receiver needs no agent, checks each CRC, and drops the replica if the connection ends early.
 * As in Hadoop's own repair there is no acknowledgement: the NameNode asks again if none arrives.
 */
final class RemoteStore implements ReplicaWriter.Store {
  private final Peer peer;
  private final PacketSender packets;

  /** Takes over {@code peer}, a connection to the destination, even if it throws. */
  RemoteStore(DataNode dataNode, Peer peer, Destination to, DataChecksum checksum)
      throws IOException {
    this.peer = peer;
    try {
      packets = new PacketSender(peer.getOutputStream(), 0);
      new Sender(new DataOutputStream(new BufferedOutputStream(peer.getOutputStream())))
          .writeBlock(
              to.replica().block(),
              to.storageType(),
              to.replica().token(),
              /* clientName= */ "",
              new DatanodeInfo[] {to.replica().node()},
              new StorageType[] {to.storageType()},
              new DatanodeInfo.DatanodeInfoBuilder().setNodeID(dataNode.getDatanodeId()).build(),
              BlockConstructionStage.PIPELINE_SETUP_CREATE,
              /* pipelineSize= */ 0,
              /* minBytesRcvd= */ 0,
              /* maxBytesRcvd= */ 0,
              /* latestGenerationStamp= */ 0,
              checksum,
              CachingStrategy.newDefaultStrategy(),
              /* allowLazyPersist= */ false,
              /* pinning= */ false,
              /* targetPinnings= */ null,
              to.storageId(),
              new String[] {to.storageId()});
    } catch (IOException | RuntimeException e) {
      IOUtils.closeStream(peer);
      throw e;
    }
  }

  @Override
  public void append(ByteBuffer chunks, ByteBuffer sums) throws IOException {
    packets.send(chunks, sums);
  }

  @Override
  public void commit() throws IOException {
    packets.end();
  }

  @Override
  public void close() throws IOException {
    peer.close();
  }
}

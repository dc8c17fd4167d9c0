package org.doubler.datanode;

import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.BlockMetadataHeader;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.ReplicaHandler;
import org.apache.hadoop.hdfs.server.datanode.ReplicaInPipeline;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.ReplicaOutputStreams;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Destination;

/** A new replica on this node. It is temporary, and so unreadable and unreported, until whole. */
final class DiskStore implements ReplicaWriter.Store {
  private final DataNode dataNode;
  private final ExtendedBlock block;
  private final String replaces;
  private final ReplicaHandler volumeHold;
  private final ReplicaInPipeline replica;
  private ReplicaOutputStreams streams;
  private boolean finalized;

  DiskStore(DataNode dataNode, Destination to, DataChecksum checksum) throws IOException {
    this(dataNode, to, checksum, "");
  }

  /** {@code replaces} is the node whose replica goes if there is one too many, or "". */
  DiskStore(DataNode dataNode, Destination to, DataChecksum checksum, String replaces)
      throws IOException {
    this.dataNode = dataNode;
    this.replaces = replaces;
    block = to.replica().block();
    // This throws if the node has the block in any state, so all that close removes is our own.
    volumeHold =
        dataNode.getFSDataset().createTemporary(to.storageType(), to.storageId(), block, false);
    replica = volumeHold.getReplica();
    try {
      replica.setNumBytes(0);
      streams = replica.createStreams(true, checksum);
      BlockMetadataHeader.writeHeader(new DataOutputStream(streams.getChecksumOut()), checksum);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void append(ByteBuffer chunks, ByteBuffer sums) throws IOException {
    int bytes = chunks.remaining();
    write(chunks, streams.getDataOut());
    write(sums, streams.getChecksumOut());
    replica.setNumBytes(replica.getNumBytes() + bytes);
    dataNode.getMetrics().incrBytesWritten(bytes);
  }

  private void write(ByteBuffer bytes, OutputStream file) throws IOException {
    FileChannel channel = ((FileOutputStream) file).getChannel();
    try {
      IOUtils.writeFully(channel, bytes);
    } catch (IOException e) {
      dataNode.checkDiskErrorAsync(replica.getReplicaInfo().getVolume());
      throw e;
    }
  }

  @Override
  public void commit() throws IOException {
    boolean sync =
        dataNode
            .getConf()
            .getBoolean(
                DFSConfigKeys.DFS_DATANODE_SYNCONCLOSE_KEY,
                DFSConfigKeys.DFS_DATANODE_SYNCONCLOSE_DEFAULT);
    if (sync) {
      streams.syncChecksumOut();
      streams.syncDataOut();
    }
    // Closed one by one, since ReplicaOutputStreams.close would swallow a late write error.
    streams.getChecksumOut().close();
    streams.closeDataStream();
    replica.setLastChecksumAndDataLen(replica.getNumBytes(), null);
    dataNode.getFSDataset().finalizeBlock(block, sync);
    finalized = true;
    dataNode.getMetrics().incrBlocksWritten();
    dataNode.notifyNamenodeReceivedBlock(
        block,
        replaces.isEmpty() ? null : replaces,
        replica.getStorageUuid(),
        replica.isOnTransientStorage());
  }

  @Override
  public void close() throws IOException {
    IOUtils.closeStream(streams);
    try {
      if (!finalized) {
        replica.releaseAllBytesReserved();
        dataNode.getFSDataset().unfinalizeBlock(block);
      }
    } finally {
      volumeHold.close();
    }
  }
}

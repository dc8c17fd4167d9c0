package org.doubler.datanode;

import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.BlockMetadataHeader;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.LengthInputStream;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.BufferPool;
import org.doubler.repair.Chunks;
import org.doubler.repair.Pipeline;
import org.doubler.repair.ReplicaReader;
import org.doubler.wire.PacketSender;
import org.doubler.wire.Packets;
import org.doubler.wire.Reply;

/** Reads a replica or a link on this node straight into the caller's direct buffer. */
final class DiskReader extends ReplicaReader {

  /** Tiny chunks would otherwise have more CRCs than {@link Packets} takes. */
  private static final int MAX_CHUNKS_IN_PACKET = 16 << 10;

  private final DataNode dataNode;

  private final Deque<Closeable> held = new ArrayDeque<>();
  private final FsVolumeSpi volume;
  private final long length;
  private final FileChannel data;
  private final FileChannel meta;
  private final DataChecksum checksum;

  DiskReader(DataNode dataNode, ExtendedBlock block) throws IOException {
    super(block.toString());
    this.dataNode = dataNode;
    FsDatasetSpi<?> dataset = dataNode.getFSDataset();
    volume = dataset.getVolume(block);
    try {
      if (volume == null || !dataset.isValidBlock(block)) {
        throw new IOException("there is no finalized replica of this generation here");
      }
      held.push(volume.obtainReference());
      // The stored length and not the caller's: a last chunk's CRC covers all that is stored.
      length = dataset.getReplicaVisibleLength(block);
      if (length < block.getNumBytes()) {
        throw new IOException(
            "the replica has " + length + " of " + block.getNumBytes() + " bytes");
      }
      data = channelOf(dataset.getBlockInputStream(block, 0));
      LengthInputStream metaStream = dataset.getMetaDataInputStream(block);
      meta = channelOf(metaStream == null ? null : metaStream.getWrappedStream());
      checksum = BlockMetadataHeader.preadHeader(meta).getChecksum();

    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  DiskReader(DataNode dataNode, LinkFiles link, Block member) throws IOException {
    super(link.data.getFileName().toString());
    this.dataNode = dataNode;
    volume = link.volume;
    length = member.getNumBytes();
    try {
      held.push(volume.obtainReference());
      data = FileChannel.open(link.data);
      held.push(data);
      meta = FileChannel.open(link.meta);
      held.push(meta);
      if (data.size() != length) {
        throw new ChecksumException(member + " has " + data.size() + " of " + length + " bytes", 0);
      }
      checksum = BlockMetadataHeader.preadHeader(meta).getChecksum();

    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  private FileChannel channelOf(InputStream stream) throws IOException {
    if (stream != null) {
      held.push(stream);
    }
    if (!(stream instanceof FileInputStream)) {
      throw new IOException("the replica lacks a block file or a checksum file");
    }
    return ((FileInputStream) stream).getChannel();
  }

  @Override
  public DataChecksum checksum() {
    return checksum;
  }

  @Override
  protected void fetch(long position, ByteBuffer chunks, ByteBuffer sums) throws IOException {
    int bytes = (int) Math.max(0, Math.min(chunks.remaining(), length - position));
    fill(data, position, Chunks.take(chunks, bytes));
    fetchSums(position, bytes, sums);
  }

  private void fetchSums(long position, int bytes, ByteBuffer sums) throws IOException {
    long sumsOffset = position / checksum.getBytesPerChecksum() * checksum.getChecksumSize();
    ByteBuffer room = Chunks.take(sums, Packets.sumsBytes(checksum, bytes));
    fill(meta, BlockMetadataHeader.getHeaderSize() + sumsOffset, room);
    dataNode.getMetrics().incrBytesRead(bytes);
  }

  /** Answers with the chunks that hold a range, unchecked, and their CRCs. */
  void send(long start, long end, Reply reply) throws IOException {
    int chunkBytes = checksum.getBytesPerChecksum();
    int packetBytes =
        Math.max(1, Math.min(MAX_CHUNKS_IN_PACKET, Pipeline.ROUND_BYTES / chunkBytes)) * chunkBytes;
    long first = start - start % chunkBytes;
    long stop = Math.min(length, (end + chunkBytes - 1) / chunkBytes * chunkBytes);
    ByteBuffer sums =
        BufferPool.take(Packets.checksumForLink(checksum).getChecksumSize(packetBytes));
    try {
      reply.ready(checksum);
      PacketSender packets = reply.packets(first);
      boolean fromFile =
          packets.canSendFromFile() && isSendFileAllowed() && checksum.getChecksumSize() > 0;
      for (long at = first; at < stop; at += packetBytes) {
        int bytes = (int) Math.min(packetBytes, stop - at);
        sums.clear();
        fetchSums(at, bytes, sums);
        sums.flip();
        if (fromFile) {
          sendFromFile(packets, at, bytes, sums);
        } else {
          sendCopy(packets, at, bytes, sums);
        }
      }
      packets.end();
    } finally {
      BufferPool.giveBack(sums);
    }
  }

  /** A member that is stored without CRCs gets some for the way. */
  private void sendCopy(PacketSender packets, long position, int bytes, ByteBuffer sums)
      throws IOException {
    ByteBuffer chunks = BufferPool.take(bytes);
    try {
      fill(data, position, chunks);
      if (checksum.getChecksumSize() == 0) {
        DataChecksum inTransit = Packets.checksumForLink(checksum);
        sums.limit(inTransit.getChecksumSize(bytes));
        Chunks.sum(inTransit, chunks, sums);
      }
      packets.send(chunks, sums);
    } finally {
      BufferPool.giveBack(chunks);
    }
  }

  private boolean isSendFileAllowed() {
    return dataNode
        .getConf()
        .getBoolean(
            DFSConfigKeys.DFS_DATANODE_TRANSFERTO_ALLOWED_KEY,
            DFSConfigKeys.DFS_DATANODE_TRANSFERTO_ALLOWED_DEFAULT);
  }

  private void sendFromFile(PacketSender packets, long position, int bytes, ByteBuffer sums)
      throws IOException {
    try {
      packets.sendFromFile(data, bytes, sums);
    } catch (EOFException e) {
      throw truncated(position);
    } catch (IOException e) {
      // Only the message tells the disk's failure from the socket's, as in Hadoop's BlockSender.
      if (String.valueOf(e.getMessage()).startsWith("Input/output error")) {
        dataNode.checkDiskErrorAsync(volume);
      }
      throw e;
    }
  }

  /** Fills {@code buffer} from 0 to its limit, and leaves it at 0. */
  private void fill(FileChannel file, long position, ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      int bytes;
      try {
        bytes = file.read(buffer, position + buffer.position());
      } catch (IOException e) {
        dataNode.checkDiskErrorAsync(volume);
        throw e;
      }
      if (bytes < 0) {
        throw truncated(position);
      }
    }
    buffer.flip();
  }

  private ChecksumException truncated(long position) {
    return new ChecksumException("a file of " + this + " is truncated", position);
  }

  @Override
  protected void release() {
    while (!held.isEmpty()) {
      IOUtils.closeStream(held.pop());
    }
  }
}

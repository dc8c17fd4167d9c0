package org.doubler.datanode;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.hadoop.fs.ChecksumException;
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
import org.doubler.repair.ReplicaReader;

/** Reads a replica or a link on this node straight into the caller's direct buffer. */
final class DiskReader implements ReplicaReader {
  private static final int SUMS_BYTES = 64 << 10;

  private final DataNode dataNode;
  private final String name;
  private final Deque<Closeable> held = new ArrayDeque<>();
  private final FsVolumeSpi volume;
  private final long length;
  private final FileChannel data;
  private final FileChannel meta;
  private final DataChecksum checksum;
  private final ByteBuffer sums;
  private ByteBuffer partlyWantedChunk;

  DiskReader(DataNode dataNode, ExtendedBlock block) throws IOException {
    this.dataNode = dataNode;
    name = block.toString();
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
      sums = borrow(SUMS_BYTES);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  DiskReader(DataNode dataNode, LinkFiles link, Block member) throws IOException {
    this.dataNode = dataNode;
    name = link.data.getFileName().toString();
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
      sums = borrow(SUMS_BYTES);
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

  private ByteBuffer borrow(int bytes) {
    ByteBuffer buffer = BufferPool.take(bytes);
    held.push(() -> BufferPool.giveBack(buffer));
    return buffer;
  }

  @Override
  public DataChecksum checksum() {
    return checksum;
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    int chunkBytes = checksum.getBytesPerChecksum();
    long end = offset + into.remaining();
    if (end > length) {
      throw new IOException("the replica ends at byte " + length + ", before " + end);
    }
    while (into.hasRemaining()) {
      long position = end - into.remaining();
      int wholeChunks = Math.min(into.remaining() / chunkBytes, SUMS_BYTES / Integer.BYTES);
      if (position % chunkBytes == 0 && wholeChunks > 0) {
        ByteBuffer chunks = into.slice();
        chunks.limit(wholeChunks * chunkBytes);
        readChecked(position, chunks);
        into.position(into.position() + chunks.limit());
      } else {
        readPartOfChunk(position, into);
      }
    }
  }

  private void readPartOfChunk(long position, ByteBuffer into) throws IOException {
    int chunkBytes = checksum.getBytesPerChecksum();
    if (partlyWantedChunk == null) {
      partlyWantedChunk = borrow(chunkBytes);
    }
    int unwanted = (int) (position % chunkBytes);
    ByteBuffer chunk = partlyWantedChunk;
    chunk.clear().limit((int) Math.min(chunkBytes, length - (position - unwanted)));
    readChecked(position - unwanted, chunk);
    chunk.limit(Math.min(chunk.limit(), unwanted + into.remaining())).position(unwanted);
    into.put(chunk);
  }

  /** Fills {@code chunks} from 0 to its limit, and leaves it at 0. */
  private void readChecked(long position, ByteBuffer chunks) throws IOException {
    long sumsOffset = position / checksum.getBytesPerChecksum() * checksum.getChecksumSize();
    sums.clear().limit(checksum.getChecksumSize(chunks.limit()));
    fill(data, position, chunks);
    fill(meta, BlockMetadataHeader.getHeaderSize() + sumsOffset, sums);
    checksum.verifyChunkedSums(chunks, sums, name, position);
    dataNode.getMetrics().incrBytesRead(chunks.limit());
  }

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
        throw new ChecksumException("a file of " + name + " is truncated", position);
      }
    }
    buffer.flip();
  }

  @Override
  public void close() {
    while (!held.isEmpty()) {
      IOUtils.closeStream(held.pop());
    }
  }
}

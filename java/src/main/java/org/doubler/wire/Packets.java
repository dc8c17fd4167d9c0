package org.doubler.wire;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.apache.hadoop.hdfs.protocol.datatransfer.PacketHeader;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;

/**
 * Stored bytes in the packets of Hadoop's READ_BLOCK: a header, the CRCs of some chunks, and those
 * chunks. An empty packet ends them. The CRCs are the stored ones, so the sender need not look at
 * the bytes, and one check at the receiver covers both the disk and the wire.
 */
public final class Packets {
  /** The lengths of the rest of the packet, and of the rest of its header. */
  private static final int LENGTHS_BYTES = PacketHeader.PKT_LENGTHS_LEN;

  private static final int MAX_HEADER_BYTES = 256;

  /** Hadoop's own limit. */
  private static final int MAX_PACKET_BYTES = 16 << 20;

  /** Those of Hadoop's usual packet at one byte to a chunk, and of its largest at 256. */
  private static final int MAX_SUMS_BYTES = 256 << 10;

  private final ReadableByteChannel in;
  private final DataChecksum checksum;
  private final ByteBuffer headerBytes = ByteBuffer.allocate(LENGTHS_BYTES + MAX_HEADER_BYTES);
  private final PacketHeader header = new PacketHeader();
  private ByteBuffer packetSums = ByteBuffer.allocate(0);
  private long sequenceNumber = -1;
  private long position;
  private int bytesLeftInPacket;
  private boolean ended;

  /** The first packet must begin at {@code position}, which is a chunk's start. */
  public Packets(InputStream in, DataChecksum checksum, long position) {
    this.in = Frames.channelOf(in);
    this.checksum = checksum;
    this.position = position;
  }

  /** What a link's packets are checked with. A file that has no CRCs gets some for the way. */
  public static DataChecksum checksumForLink(DataChecksum stored) {
    return stored.getChecksumSize() > 0
        ? stored
        : DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, stored.getBytesPerChecksum());
  }

  /** The length of the CRCs of so many bytes. Hadoop's own method counts one CRC for none. */
  public static int sumsBytes(DataChecksum checksum, int dataBytes) {
    return dataBytes == 0 ? 0 : checksum.getChecksumSize(dataBytes);
  }

  /** The offset in the block of the next byte. */
  public long position() {
    return position;
  }

  /** Appends chunks until {@code chunks} is full or the packets end, and their CRCs, unchecked. */
  public void receive(ByteBuffer chunks, ByteBuffer sums) throws IOException {
    int limit = chunks.limit();
    while (chunks.hasRemaining() && hasNext()) {
      int bytes = Math.min(chunks.remaining(), bytesLeftInPacket);
      int sumsBytes = sumsBytes(checksum, bytes);
      chunks.limit(chunks.position() + bytes);
      Frames.fill(in, chunks);
      chunks.limit(limit);
      sums.put(packetSums.array(), packetSums.position(), sumsBytes);
      packetSums.position(packetSums.position() + sumsBytes);
      bytesLeftInPacket -= bytes;
      position += bytes;
    }
  }

  /** Whether any chunk is left. It may wait for the next header. */
  public boolean hasNext() throws IOException {
    if (bytesLeftInPacket == 0 && !ended) {
      receiveHeader();
    }
    return !ended;
  }

  private void receiveHeader() throws IOException {
    headerBytes.clear().limit(LENGTHS_BYTES);
    Frames.fill(in, headerBytes);
    int restBytes = headerBytes.getShort(Integer.BYTES);
    Fields.require(
        0 < restBytes && restBytes <= MAX_HEADER_BYTES, "a packet's header is malformed");
    headerBytes.limit(LENGTHS_BYTES + restBytes);
    Frames.fill(in, headerBytes);
    headerBytes.flip();
    header.readFields(headerBytes);

    int dataBytes = header.getDataLen();
    Fields.require(
        header.sanityCheck(sequenceNumber++) && header.getOffsetInBlock() == position,
        "a packet is out of order");
    Fields.require(
        dataBytes <= MAX_PACKET_BYTES
            && header.getPacketLen() == Integer.BYTES + sumsBytes(checksum, dataBytes) + dataBytes,
        "a packet has the wrong length");
    Fields.require(
        dataBytes == 0 || position % checksum.getBytesPerChecksum() == 0,
        "a packet begins inside a chunk");
    int sumsBytes = sumsBytes(checksum, dataBytes);
    Fields.require(
        sumsBytes <= MAX_SUMS_BYTES, "a packet has over " + MAX_SUMS_BYTES + " bytes of checksums");
    if (packetSums.capacity() < sumsBytes) {
      packetSums = ByteBuffer.allocate(sumsBytes);
    }
    packetSums.clear().limit(sumsBytes);
    Frames.fill(in, packetSums);
    packetSums.flip();
    bytesLeftInPacket = dataBytes;
    ended = dataBytes == 0;
  }
}

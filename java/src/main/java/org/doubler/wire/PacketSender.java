package org.doubler.wire;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import org.apache.hadoop.hdfs.protocol.datatransfer.PacketHeader;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.net.SocketOutputStream;

/** Sends the {@link Packets} of a range, in order. */
public final class PacketSender {
  private final OutputStream out;
  private final WritableByteChannel channel;
  private ByteBuffer front = ByteBuffer.allocate(0);
  private long sequenceNumber;
  private long position;

  /** {@code position} is where the first packet begins in its block. */
  public PacketSender(OutputStream out, long position) {
    this.out = out;
    channel = Frames.channelOf(out);
    this.position = position;
  }

  /** Consumes whole chunks, of which only the block's last may be short, and their CRCs. */
  public void send(ByteBuffer chunks, ByteBuffer sums) throws IOException {
    begin(chunks.remaining(), sums);
    IOUtils.writeFully(channel, chunks);
  }

  /** Not so where the connection is encrypted or signed. */
  public boolean canSendFromFile() {
    return out instanceof SocketOutputStream;
  }

  /** The kernel sends the block file's next {@code bytes}, with no copy in this process. */
  public void sendFromFile(FileChannel blockFile, int bytes, ByteBuffer sums) throws IOException {
    long start = position;
    begin(bytes, sums);
    ((SocketOutputStream) out).transferToFully(blockFile, start, bytes);
  }

  /** An empty packet ends the range. */
  public void end() throws IOException {
    begin(0, ByteBuffer.allocate(0));
    out.flush();
  }

  private void begin(int dataBytes, ByteBuffer sums) throws IOException {
    int packetBytes = Integer.BYTES + sums.remaining() + dataBytes;
    boolean last = dataBytes == 0;
    PacketHeader header =
        new PacketHeader(packetBytes, position, sequenceNumber++, last, dataBytes, false);
    if (front.capacity() < header.getSerializedSize() + sums.remaining()) {
      front = ByteBuffer.allocate(header.getSerializedSize() + sums.remaining());
    }
    front.clear();
    header.putInBuffer(front);
    front.put(sums).flip();
    IOUtils.writeFully(channel, front);
    position += dataBytes;
  }
}

package org.doubler.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.protocol.datatransfer.PacketReceiver;
import org.apache.hadoop.util.DataChecksum;
import org.junit.jupiter.api.Test;

class PacketsTest {
  private static final int CHUNK = 16;
  private static final int START = 3 * CHUNK;
  private static final DataChecksum CHECKSUM =
      DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, CHUNK);
  private static final byte[] DATA = new byte[5 * CHUNK + 7];

  static {
    new Random(1).nextBytes(DATA);
  }

  private static byte[] sumsOf(byte[] data, int length) {
    byte[] sums = new byte[Packets.sumsBytes(CHECKSUM, length)];
    CHECKSUM.calculateChunkedSums(data, 0, length, sums, 0);
    return sums;
  }

  private static byte[] sent(int packetBytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PacketSender sender = new PacketSender(out, START);
    for (int at = 0; at < DATA.length; at += packetBytes) {
      byte[] part = Arrays.copyOfRange(DATA, at, Math.min(DATA.length, at + packetBytes));
      sender.send(ByteBuffer.wrap(part), ByteBuffer.wrap(sumsOf(part, part.length)));
    }
    sender.end();
    return out.toByteArray();
  }

  /** The bytes, if they match the CRCs that came with them. */
  private static byte[] received(byte[] wire, int chunksAtOnce) throws IOException {
    Packets packets = new Packets(new ByteArrayInputStream(wire), CHECKSUM, START);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    while (packets.hasNext()) {
      ByteBuffer chunks = ByteBuffer.allocate(chunksAtOnce * CHUNK);
      ByteBuffer sums = ByteBuffer.allocate(chunksAtOnce * Integer.BYTES);
      packets.receive(chunks, sums);
      if (!Arrays.equals(
          sumsOf(chunks.array(), chunks.position()),
          Arrays.copyOf(sums.array(), sums.position()))) {
        throw new ChecksumException("wrong", 0);
      }
      all.write(chunks.array(), 0, chunks.position());
    }
    return all.toByteArray();
  }

  @Test
  void packetsAndReadsMayHaveAnyLengths() throws IOException {
    for (int chunksSent = 1; chunksSent <= 7; chunksSent++) {
      for (int chunksRead = 1; chunksRead <= 7; chunksRead++) {
        assertArrayEquals(DATA, received(sent(chunksSent * CHUNK), chunksRead));
      }
    }
  }

  @Test
  void hadoopReadsWhatIsSent() throws IOException {
    try (PacketReceiver hadoops = new PacketReceiver(false)) {
      InputStream in = new ByteArrayInputStream(sent(8 * CHUNK));
      hadoops.receiveNextPacket(in);
      assertEquals(START, hadoops.getHeader().getOffsetInBlock());
      assertEquals(ByteBuffer.wrap(DATA), hadoops.getDataSlice());
      assertEquals(ByteBuffer.wrap(sumsOf(DATA, DATA.length)), hadoops.getChecksumSlice());
      hadoops.receiveNextPacket(in);
      assertTrue(hadoops.getHeader().isLastPacketInBlock());
    }
  }

  @Test
  void everyCutIsAnError() throws IOException {
    byte[] wire = sent(2 * CHUNK);
    for (int length = 0; length < wire.length; length++) {
      byte[] cut = Arrays.copyOf(wire, length);
      assertThrows(EOFException.class, () -> received(cut, 3));
    }
  }

  @Test
  void noDamageGivesOtherBytesOrAnUncheckedException() throws IOException {
    byte[] wire = sent(2 * CHUNK);
    Random random = new Random(2);
    int refused = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] damaged = wire.clone();
      for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
        damaged[random.nextInt(damaged.length)] ^= (byte) (1 + random.nextInt(255));
      }
      try {
        assertArrayEquals(DATA, received(damaged, 3));
      } catch (IOException expected) {
        refused++;
      }
    }
    assertTrue(refused > 19_000, "refused only " + refused);
  }
}

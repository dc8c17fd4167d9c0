package org.doubler.datanode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Random;
import org.apache.hadoop.util.DataChecksum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplicaWriterTest implements ReplicaWriter.Store {
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private final ByteArrayOutputStream meta = new ByteArrayOutputStream();
  private boolean committed;

  @Override
  public void append(ByteBuffer chunks, ByteBuffer sums) throws IOException {
    Channels.newChannel(data).write(chunks);
    Channels.newChannel(meta).write(sums);
  }

  @Override
  public void commit() {
    committed = true;
  }

  @Override
  public void close() {}

  @ParameterizedTest
  @CsvSource({"CRC32C,512", "CRC32,100", "CRC32C,1", "CRC32C,300000", "NULL,512"})
  void checksumsDoNotDependOnHowTheBytesArrive(DataChecksum.Type type, int chunkBytes)
      throws IOException {
    Random random = new Random(chunkBytes);
    byte[] block = new byte[700_001];
    random.nextBytes(block);
    DataChecksum checksum = DataChecksum.newDataChecksum(type, chunkBytes);
    try (ReplicaWriter writer = new ReplicaWriter(this, checksum, block.length)) {
      for (int offset = 0, length; offset < block.length; offset += length) {
        length = Math.min(block.length - offset, 1 + random.nextInt(1 << random.nextInt(19)));
        ByteBuffer piece = ByteBuffer.allocateDirect(length).put(block, offset, length);
        piece.flip();
        writer.write(offset, piece);
      }
      writer.commit();
    }

    byte[] sums = new byte[checksum.getChecksumSize(block.length)];
    checksum.calculateChunkedSums(block, 0, block.length, sums, 0);
    assertArrayEquals(block, data.toByteArray());
    assertArrayEquals(sums, meta.toByteArray());
    assertTrue(committed);
  }

  @Test
  void aGapOrAShortBlockIsNeverCommitted() throws IOException {
    DataChecksum checksum = DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 4);
    try (ReplicaWriter writer = new ReplicaWriter(this, checksum, 12)) {
      writer.write(0, ByteBuffer.allocateDirect(4));
      assertThrows(
          IllegalStateException.class, () -> writer.write(8, ByteBuffer.allocateDirect(4)));
      assertThrows(IllegalStateException.class, writer::commit);
    }
    assertEquals(4, data.size());
    assertFalse(committed);
  }
}

package org.doubler.folders;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;
import org.doubler.engine.Code;
import org.junit.jupiter.api.Test;

class BlockHeaderTest {
  private static final int VERSION_OFFSET = 9;
  private static final int CHECKSUMS_OFFSET = 38;

  private final Strips strips = Strips.ofAbout(Code.named("DRC(6,4,3)"), 1000);
  private final Encoding encoding =
      new Encoding(strips, 12345, new byte[6 * Encoding.CHECKSUM_BYTES]);
  private final byte[] bytes = new BlockHeader(4, encoding).toBytes();

  private static BlockHeader read(byte[] bytes) throws IOException {
    return BlockHeader.readFrom(new ByteArrayInputStream(bytes));
  }

  private static byte[] withSoundCrc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return ByteBuffer.wrap(bytes)
        .putInt(bytes.length - Integer.BYTES, (int) crc.getValue())
        .array();
  }

  @Test
  void itComesBackAsWritten() throws IOException {
    assertEquals(4, read(bytes).block);
    assertEquals(encoding, read(bytes).encoding);
    assertEquals(bytes.length, BlockHeader.bytesFor(strips));
  }

  @Test
  void everyFlippedBitAndEveryCutIsDamage() {
    for (int bit = 0; bit < Byte.SIZE * bytes.length; bit++) {
      byte[] flipped = bytes.clone();
      flipped[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      for (byte[] damaged : Arrays.asList(flipped, Arrays.copyOf(bytes, bit / Byte.SIZE))) {
        IOException failure = assertThrows(IOException.class, () -> read(damaged));
        assertFalse(failure instanceof BlockHeader.UnsupportedException, failure.toString());
      }
    }
  }

  @Test
  void aLaterVersionIsNotDamage() {
    bytes[VERSION_OFFSET] = 2;
    assertThrows(BlockHeader.UnsupportedException.class, () -> read(withSoundCrc(bytes)));
  }

  @Test
  void nonsenseBehindASoundCrcIsRefusedOrHarmless() {
    Random random = new Random(1);
    int accepted = 0;
    for (int trial = 0; trial < 5000; trial++) {
      byte[] mutant = bytes.clone();
      for (int edit = 0; edit <= trial % 3; edit++) {
        mutant[random.nextInt(CHECKSUMS_OFFSET)] =
            (byte) (random.nextBoolean() ? random.nextInt() : '0' + random.nextInt(10));
      }
      BlockHeader header;
      try {
        header = read(withSoundCrc(mutant));
      } catch (IOException refused) {
        continue;
      }
      accepted++;
      Code code = header.encoding.code();
      long padding = header.encoding.blockBytes() * code.k() - header.encoding.fileBytes();
      long memory = (long) header.encoding.strips().fullBatch().bytes(code.subBlocks()) * code.n();
      assertTrue(header.block < code.n(), "trial " + trial);
      assertTrue(0 <= padding && padding < (long) code.k() * code.subBlocks(), "trial " + trial);
      assertTrue(0 < memory && memory <= 64 << 20, "trial " + trial);
    }
    assertTrue(accepted > 100, "only " + accepted + " mutants got past the checks");
  }
}

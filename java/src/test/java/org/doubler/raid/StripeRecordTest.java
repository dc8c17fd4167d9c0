package org.doubler.raid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.zip.CRC32;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.StringUtils;
import org.junit.jupiter.api.Test;

class StripeRecordTest {
  /** Format 1, worked out by hand from docs/raid-format.md. Clusters hold such bytes for good. */
  private static final String FROZEN_BODY =
      "01"
          + "0004636f6c64"
          + "000a44524328362c342c3329"
          + "0002"
          + "00040000"
          + "00000201"
          + "0003"
          + "01"
          + "8c40000001"
          + "8e03e9"
          + "8e0401"
          + "8e4002"
          + "03"
          + "01"
          + "deadbeef"
          + "02"
          + "8e0200"
          + "04"
          + "8c40000002"
          + "8e03ea"
          + "8e0402"
          + "00"
          + "00"
          + "01"
          + "00000004"
          + "02"
          + "8e0200"
          + "05"
          + "8c40000003"
          + "8e03eb"
          + "8e0402"
          + "00"
          + "00"
          + "01"
          + "00000005"
          + "02"
          + "8e0200";

  private static byte[] sealed(String hex) {
    byte[] body = StringUtils.hexStringToByte(hex);
    CRC32 crc = new CRC32();
    crc.update(body);
    return ByteBuffer.allocate(body.length + 4).put(body).putInt((int) crc.getValue()).array();
  }

  @Test
  void formatOneIsReadAndWrittenAsDocumented() throws IOException {
    StripeRecord record = StripeRecord.fromBytes(sealed(FROZEN_BODY));
    assertEquals("cold", record.policy());
    assertEquals(new Shape(CodeName.parse("DRC(6,4,3)"), 2, 256 << 10), record.shape());
    assertEquals(513, record.subStripBytes());
    assertArrayEquals(new long[] {0, 1025, 0, 0, 1026, 1026}, record.lengths());
    Member data = record.data().get(0);
    assertTrue(Blocks.same(new Block(0x40000001L, 1025, 1001), data.block()));
    assertEquals(16386, data.fileId());
    assertEquals(3, data.formerReplication());
    assertEquals(0xdeadbeef, data.fingerprint().get().crc());
    assertEquals(
        DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512),
        data.fingerprint().get().storedWith());
    assertArrayEquals(sealed(FROZEN_BODY), record.toBytes());
  }

  @Test
  void prefixesAreStoredAsDocumented() throws IOException {
    byte[] bytes = sealed("01" + "0001" + "01" + "8c40000001" + "8e03f0" + "64");
    Prefix prefix = Prefix.fromBytes(bytes).get(0);
    assertEquals(1, prefix.index());
    assertTrue(Blocks.same(new Block(0x40000001L, 100, 1008), prefix.block()));
    assertArrayEquals(bytes, Prefix.toBytes(Collections.singletonList(prefix)));
  }

  @Test
  void aLaterFormatIsRefusedByName() {
    IOException refusal =
        assertThrows(
            IOException.class,
            () -> StripeRecord.fromBytes(sealed("02" + FROZEN_BODY.substring(2))));
    assertEquals(
        "it has format 2, and this release reads 1: upgrade DoubleR", refusal.getMessage());
  }

  @Test
  void everyFlippedBitAndEveryCutIsNoticed() {
    byte[] bytes = sealed(FROZEN_BODY);
    for (int bit = 0; bit < 8 * bytes.length; bit++) {
      byte[] damaged = bytes.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      byte[] cut = Arrays.copyOf(bytes, bit / 8);
      assertThrows(IOException.class, () -> StripeRecord.fromBytes(damaged));
      assertThrows(IOException.class, () -> StripeRecord.fromBytes(cut));
    }
  }

  @Test
  void anyBodyUnderAValidChecksumIsRefusedOrMakesSense() {
    Random random = new Random(1);
    int refusals = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] body = StringUtils.hexStringToByte(FROZEN_BODY);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        body[random.nextInt(body.length)] = (byte) random.nextInt();
      }
      try {
        StripeRecord record = StripeRecord.fromBytes(sealed(StringUtils.byteToHexString(body)));
        assertEquals(record.code().parityBlocks(), record.parity().size());
        assertEquals(
            record.members().size(),
            Arrays.stream(record.lengths()).filter(length -> length > 0).count());
      } catch (IOException refused) {
        refusals++;
      }
    }
    assertTrue(0 < refusals && refusals < 20_000);
  }
}

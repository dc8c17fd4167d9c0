package org.doubler.datanode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.apache.hadoop.io.MD5Hash;
import org.apache.hadoop.util.CrcComposer;
import org.apache.hadoop.util.CrcUtil;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Digest;
import org.junit.jupiter.api.Test;

class DigesterTest {
  /** The oracle is what a DataNode does with its checksum file. */
  @Test
  void anyCutOfTheBytesGivesHadoopsTwoDigests() throws IOException {
    Random random = new Random(3);
    for (DataChecksum.Type type :
        Arrays.asList(DataChecksum.Type.CRC32, DataChecksum.Type.CRC32C)) {
      for (int chunk : new int[] {1, 100, 512, 40_000}) {
        for (int length : new int[] {1, 2 * chunk - 1, 2 * chunk, 2 * chunk + 1, 70_001}) {
          byte[] block = new byte[length];
          random.nextBytes(block);
          DataChecksum storedWith = DataChecksum.newDataChecksum(type, chunk);
          Digester digester = new Digester(storedWith);
          for (int at = 0, part; at < length; at += part) {
            part = 1 + random.nextInt(length - at);
            digester.update(ByteBuffer.wrap(block, at, part));
          }
          Digest digest = digester.finish();

          byte[] sums = new byte[storedWith.getChecksumSize(length)];
          storedWith.calculateChunkedSums(block, 0, length, sums, 0);
          CrcComposer composer = CrcComposer.newCrcComposer(type, chunk);
          int whole = length / chunk * 4;
          composer.update(sums, 0, whole, chunk);
          composer.update(sums, whole, sums.length - whole, length % chunk);
          assertEquals(MD5Hash.digest(sums), digest.md5());
          assertEquals(CrcUtil.readInt(composer.digest(), 0), digest.crc());
          assertEquals(storedWith, digest.storedWith());
        }
      }
    }
  }

  @Test
  void aBlockWithoutChecksumsHasTheDigestOfNothing() {
    Digester digester = new Digester(DataChecksum.newDataChecksum(DataChecksum.Type.NULL, 512));
    digester.update(ByteBuffer.allocate(1000));
    assertEquals(MD5Hash.digest(new byte[0]), digester.finish().md5());
  }
}

package org.doubler.raid.reads;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileRange;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.acceptance.Encryption;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Host;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Log;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * All that a degraded read takes from the inside of Hadoop's client, on a cluster that encrypts
 * both its transfers and the file.
 */
@Tag("every-hadoop")
@Timeout(180)
class VersionHooksTest {
  private static final int BLOCK = 1 << 20;
  private static final int LENGTH = 3 * BLOCK + 300_001;
  private static final String COMBINE_MODE = "dfs.checksum.combine.mode";
  private static final Path PATH = new Path("/zone/file");

  @TempDir java.nio.file.Path keys;

  @Test
  void readsAndChecksumsAreThoseOfTheHealthyFile() throws Exception {
    try (Lab lab =
        Encryption.on(Lab.racks(3, 2), keys)
            .set("dfs.blocksize", BLOCK)
            .policies(RaidPolicy.of("/zone", "DRC(6,4,3)").onCommand())
            .start()) {
      lab.admin().mkdirs(PATH.getParent());
      lab.admin().createEncryptionZone(PATH.getParent(), Encryption.KEY);
      Content file = lab.raid().write(PATH.toString(), LENGTH);
      lab.raid().encode(file.path());
      List<FileChecksum> healthy = checksums(lab.client().install(Install.ABSENT));
      List<FileBlock> blocks = lab.raid().blocks(file.path());
      lab.kill(blocks.get(0).replica().node(), blocks.get(3).replica().node());

      Client client = ColdFiles.withEndlessPause(lab.client());
      Traffic before = lab.network().traffic();
      assertEquals(healthy, checksums(client));
      long received =
          lab.network()
              .traffic()
              .since(before)
              .bytes((from, to) -> to.equals(Host.clientIn(Host.NO_RACK)));
      assertTrue(received < BLOCK / 10, received + " bytes came to the client");

      FileSystem fs = client.connect();
      file.verify(fs);
      verifyVectored(file, fs);
      String sum = fs.getFileChecksum(PATH).toString();
      Log shaded = client.install(Install.WITHOUT_LIBRARY).runShaded(VersionHooksTest.Reader.class);
      assertTrue(shaded.lines().contains(sum), shaded.toString());
      assertEquals(Collections.emptyList(), shaded.doublerWarnings());
    }
  }

  private static List<FileChecksum> checksums(Client client) throws IOException {
    List<FileChecksum> sums = new ArrayList<>();
    for (String mode : Arrays.asList("COMPOSITE_CRC", "MD5MD5CRC")) {
      FileSystem fs = client.set(COMBINE_MODE, mode).connect();
      sums.add(fs.getFileChecksum(PATH));
      for (long length : new long[] {513, BLOCK - 1, BLOCK, BLOCK + 1, LENGTH - 1}) {
        sums.add(fs.getFileChecksum(PATH, length));
      }
    }
    return sums;
  }

  private static void verifyVectored(Content file, FileSystem fs) throws Exception {
    List<FileRange> ranges =
        Arrays.asList(
            FileRange.createFileRange(7, 1000),
            FileRange.createFileRange(BLOCK - 9, 20),
            FileRange.createFileRange(LENGTH - 5, 5));
    try (FSDataInputStream in = fs.open(PATH)) {
      in.readVectored(ranges, ByteBuffer::allocateDirect);
      for (FileRange range : ranges) {
        assertEquals(
            ByteBuffer.wrap(file.bytes(range.getOffset(), range.getLength())),
            range.getData().get());
      }
    }
  }

  /** An application in a process of its own. */
  public static final class Reader {
    private Reader() {}

    public static void main(String[] arguments) throws IOException {
      Path path = new Path("/zone/file");
      try (FileSystem fs = FileSystem.get(new Configuration())) {
        new Content(path.toString(), LENGTH).verify(fs);
        System.out.println(fs.getFileChecksum(path));
      }
    }
  }
}

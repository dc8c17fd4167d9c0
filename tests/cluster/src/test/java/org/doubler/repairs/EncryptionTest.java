package org.doubler.repairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collections;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.acceptance.Encryption;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.Replica;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file in an encryption zone, on a cluster that also encrypts its transfers. */
@Tag("every-hadoop")
class EncryptionTest {
  private static final int CELL = Lab.CELL_BYTES;

  @TempDir java.nio.file.Path keys;

  @Test
  void readsAndRepairsAreLayered() throws Exception {
    try (Lab lab = Encryption.on(Lab.racks(3, 2), keys).start()) {
      lab.stripe("/zone", "RS-3-2-1024k");
      lab.admin().createEncryptionZone(new Path("/zone"), Encryption.KEY);
      FileSystem fs = lab.client().connect();
      Content file = new Content("/zone/file", 3 * CELL).writeTo(fs);
      lab.awaitHealthy();
      Replica lost = lab.groups("/zone").get(0).replica(0);
      assertFalse(Arrays.equals(file.bytes(0, CELL), Files.readAllBytes(lost.blockFile())));
      Recovery recovery = new Recovery(lab, Collections.singleton(lost.node()));

      Counters before = lab.agentCounters();
      lab.kill(lost.node());
      file.verifyRange(fs, 7, CELL - 7);
      try (FSDataInputStream in = fs.open(new Path(file.path()))) {
        byte[] read = new byte[20_000];
        in.seek(1001);
        in.readFully(read);
        file.verify(1001, read);
      }
      assertEquals(2, lab.agentCounters().since(before).total("StepsServed"));
      file.verify(fs);

      lab.declareDead(lost.node());
      recovery.await().assertLayered();
    }
  }
}

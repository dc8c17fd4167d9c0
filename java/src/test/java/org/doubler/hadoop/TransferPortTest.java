package org.doubler.hadoop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;

class TransferPortTest {
  private final List<InputStream> guests = new ArrayList<>();

  private byte[] whatHadoopReads(byte[] sent) throws IOException {
    InputStream doorway =
        new TransferPort.Doorway(
            new ByteArrayInputStream(sent),
            new ByteArrayOutputStream(),
            0x4452,
            (in, out) -> !guests.add(in),
            in -> -1);
    return IOUtils.toByteArray(new BufferedInputStream(doorway));
  }

  @Test
  void everythingElsePassesUnchanged() throws IOException {
    byte[][] streams = {
      {}, {0x44}, {0, 28}, {0, 28, 81, 0x44, 0x52}, {0x44, 0x53, 1}, {-1, -1, -1}
    };
    for (byte[] sent : streams) {
      assertArrayEquals(sent, whatHadoopReads(sent));
    }
    assertEquals(0, guests.size());
  }

  @Test
  void aConnectionServesRequestsUntilOneIsHadoops() throws IOException {
    ByteArrayInputStream sent =
        new ByteArrayInputStream(new byte[] {0x44, 0x52, 1, 0x44, 0x52, 2, 0, 28, 81});
    List<Integer> requests = new ArrayList<>();
    InputStream doorway =
        new TransferPort.Doorway(
            sent,
            new ByteArrayOutputStream(),
            0x4452,
            (in, out) -> requests.add(sent.read()),
            in -> sent.read());
    assertArrayEquals(new byte[] {0, 28, 81}, IOUtils.toByteArray(doorway));
    assertEquals(Arrays.asList(1, 2), requests);
  }

  @Test
  void theGuestGetsTheRestAndHadoopNothing() throws IOException {
    assertArrayEquals(new byte[0], whatHadoopReads(new byte[] {0x44, 0x52, 7, 8}));
    assertArrayEquals(new byte[] {7, 8}, IOUtils.toByteArray(guests.get(0)));
  }
}

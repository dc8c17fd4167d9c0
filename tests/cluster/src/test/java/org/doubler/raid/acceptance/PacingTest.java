package org.doubler.raid.acceptance;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.Census;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.RaidPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** When encoding starts, and how fast it may go. */
@Tag("campaign")
class PacingTest {
  private static final String CODE = "DRC(6,4,3)";
  private static final int BLOCK = 1 << 20;

  @Test
  void encodingStartsWithinAMinuteOfTheAgeWithHadoopsOwnHeartbeat() throws IOException {
    Duration age = Duration.ofSeconds(20);
    try (Lab lab =
        Lab.racks(3, 2)
            .blockBytes(BLOCK)
            .set("dfs.heartbeat.interval", "3s")
            .policies(RaidPolicy.of("/cold", CODE).after(age.toMillis() + "ms"))
            .start()) {
      Content file = lab.raid().write("/cold/file", 4 * BLOCK);
      long coldMillis =
          lab.admin().getFileStatus(new Path(file.path())).getModificationTime() + age.toMillis();
      Await.until(
          "parity to appear",
          () -> {
            Census census = lab.raid().census();
            return !census.drafts().isEmpty() || !census.stripes().isEmpty();
          });
      long lateMillis = System.currentTimeMillis() - coldMillis;
      lab.raid().awaitEncoded(file.path());
      System.out.printf(
          "Parity appeared %d ms after the age, and the file had one replica after %d ms%n",
          lateMillis, System.currentTimeMillis() - coldMillis);
      assertTrue(0 <= lateMillis && lateMillis < 60_000, lateMillis + " ms");
    }
  }

  @Test
  void encodingKeepsToTheBandwidthLimit() throws IOException {
    int bytesPerSecond = BLOCK / 4;
    try (Lab lab =
        Lab.racks(3, 2)
            .blockBytes(BLOCK)
            .set("dfs.doubler.raid.bandwidth", bytesPerSecond)
            .policies(RaidPolicy.of("/cold", CODE).onCommand())
            .start()) {
      lab.raid().write("/cold/file", 4 * BLOCK);
      long startNanos = System.nanoTime();
      lab.raid().encode("/cold");
      Duration taken = Duration.ofNanos(System.nanoTime() - startNanos);

      // One node computes the parity. Two blocks from each rack of data is as little as can reach
      // it.
      Duration least = Duration.ofSeconds(4 * BLOCK / bytesPerSecond);
      System.out.printf(
          "Encoding took %d ms, of at least %d%n", taken.toMillis(), least.toMillis());
      assertTrue(taken.compareTo(least) >= 0, "it took only " + taken);
    }
  }
}

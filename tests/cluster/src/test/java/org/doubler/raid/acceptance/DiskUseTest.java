package org.doubler.raid.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest.Action;
import org.doubler.lab.Content;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * What the layout takes on the DataNodes' disks, with its links, and what it says that it takes.
 */
@Tag("campaign")
class DiskUseTest extends PlainRaidLab {
  private static final double N_OVER_K = 1.5;
  private static final int LARGE_FILES = 12;
  private static final int SMALL_FILES = 1000;

  DiskUseTest() throws IOException {
    super(3);
  }

  @Test
  void largeFilesTakeNOverK() throws IOException {
    Random random = new Random(1);
    List<Content> files = new ArrayList<>();
    for (int i = 0; i < LARGE_FILES; i++) {
      files.add(raid.write(ON_COMMAND + "/" + i, largeLength(random)));
    }
    raid.encode(ON_COMMAND);
    assertEquals(N_OVER_K, storedPerByte("Large files", files), N_OVER_K * 0.03);
  }

  @Test
  void soDoLargeFilesThatTurnColdOneAfterAnother() throws IOException {
    Random random = new Random(2);
    List<Content> files = new ArrayList<>();
    for (int i = 0; i < LARGE_FILES; i++) {
      files.add(raid.write(AT_ONCE + "/" + i, largeLength(random)));
      raid.awaitEncoded(AT_ONCE);
    }
    assertEquals(N_OVER_K, storedPerByte("Large files, one by one", files), N_OVER_K * 0.03);
  }

  @Test
  void smallFilesAreReportedTruly() throws IOException {
    Random random = new Random(3);
    FileSystem writer = lab.client().connect();
    List<Content> files = new ArrayList<>();
    for (int i = 0; i < SMALL_FILES; i++) {
      // As many in each power of two, from empty to two blocks.
      long length = (long) Math.pow(2 * BLOCK, random.nextDouble()) - 1;
      files.add(new Content(ON_COMMAND + "/" + i % 10 + "/" + i, length).writeTo(writer));
    }
    assertEquals(3, storedPerByte("Small files, replicated", files));

    for (FileReport report : lab.client().command(Action.RAID, pathsOf(files))) {
      assertNotEquals(FileReport.Progress.FAILED, report.progress(), report.reason());
    }
    double stored = storedPerByte("Small files", files);
    assertTrue(N_OVER_K <= stored && stored < 2, "they take " + stored + " times their length");
  }

  /** Between two and four stripes, with a tail of any length. */
  private static long largeLength(Random random) {
    return 2L * STRIPE + random.nextInt(2 * STRIPE);
  }

  /** It also checks the files' bytes, and that the RaidNode's account agrees with the disks. */
  private double storedPerByte(String what, List<Content> files) throws IOException {
    raid.awaitSettled();
    long onDisk = raid.census().diskBytes();
    List<FileReport> reports = lab.client().command(Action.INSPECT, pathsOf(files));
    long reported = reports.stream().mapToLong(report -> report.usage().storedBytes()).sum();
    long length = files.stream().mapToLong(Content::length).sum();
    double ratio = (double) onDisk / (double) length;
    System.out.printf(
        Locale.ROOT,
        "%s: %d bytes take %d (%.4f) in %d stripes; %d are reported, and %d of %d files encoded%n",
        what,
        length,
        onDisk,
        ratio,
        raid.stripes().size(),
        reported,
        reports.stream().filter(report -> report.state() == FileReport.State.ENCODED).count(),
        files.size());
    // Each block's share of its parity is rounded to a whole byte.
    assertEquals((double) onDisk, (double) reported, raid.blocks("/").size());
    for (Content file : files) {
      file.verify(lab.admin());
    }
    return ratio;
  }

  private static String[] pathsOf(List<Content> files) {
    return files.stream().map(Content::path).toArray(String[]::new);
  }
}

package org.doubler.experiments.trial;

import static org.doubler.experiments.plan.Shape.MIB;

import java.io.IOException;
import java.util.Random;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.doubler.experiments.plan.Shape;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Site;

/** Reads and writes while nothing is lost. Comparing the bytes is timed too, and costs little. */
final class Healthy {
  private static final Path FOLDER = new Path("/healthy");
  private static final int FILE_BYTES = 192 * MIB;
  private static final int READS = 4;
  private static final int POSITIONED_READS = 512;

  private final Site site;
  private final Shape shape;

  Healthy(Site site, Shape shape) throws IOException {
    this.site = site;
    this.shape = shape;
    Path striped = new Path(FOLDER, "striped");
    site.fs.mkdirs(striped);
    site.fs.setErasureCodingPolicy(striped, Shape.STRIPED_POLICY);
    site.gateway.setRate(Run.UNLIMITED);
  }

  /** {@code work} is "striped" or "replicated", and then "write", "read" or "positioned read". */
  Run.Builder run(String work, Run.Builder row) throws IOException {
    String[] words = work.split(" ", 2);
    Sample file = new Sample(FOLDER + "/" + words[0] + "/file", FILE_BYTES);
    if (words[1].equals("write")) {
      site.fs.delete(file.path, false);
      site.settle();
      Stopwatch.time(site, row, () -> write(file));
      return row.bytes(FILE_BYTES);
    }
    if (!site.fs.exists(file.path)) {
      write(file);
    }
    site.settle();
    if (words[1].equals("read")) {
      Stopwatch.time(site, row, () -> readThrough(file));
      return row.bytes((long) READS * FILE_BYTES);
    }
    Stopwatch.time(site, row, () -> readAtRandom(file));
    return row.bytes((long) POSITIONED_READS * MIB);
  }

  private void write(Sample file) throws IOException {
    file.writeTo(site.fs.create(file.path, false, 4096, (short) 3, shape.blockBytes));
  }

  private void readThrough(Sample file) throws IOException {
    for (int i = 0; i < READS; i++) {
      file.readAndCheck(site.fs);
    }
  }

  private void readAtRandom(Sample file) throws IOException {
    Random random = new Random(1);
    byte[] read = new byte[MIB];
    try (FSDataInputStream in = site.fs.open(file.path)) {
      for (int i = 0; i < POSITIONED_READS; i++) {
        long offset = (long) random.nextInt(FILE_BYTES / MIB) * MIB;
        in.readFully(offset, read);
        file.check(offset, read, 0, MIB);
      }
    }
  }

  void delete() throws IOException {
    site.fs.delete(FOLDER, true);
  }
}

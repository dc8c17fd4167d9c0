package org.doubler.chaos;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** Reads files in every way, and compares each byte with the model. */
final class Reader implements Worker {
  private static final int RANGES = 3;

  private enum Manner {
    SEQUENTIAL,
    POSITIONED,
    AFTER_SEEKS
  }

  private final DistributedFileSystem fs;
  private final boolean isStock;
  private final Model model;
  private final Attempts attempts;
  private final Tally tally;

  private volatile boolean failing;

  Reader(DistributedFileSystem fs, boolean isStock, Model model, Attempts attempts, Tally tally) {
    this.fs = fs;
    this.isStock = isStock;
    this.model = model;
    this.attempts = attempts;
    this.tally = tally;
  }

  @Override
  public int pauseMillis() {
    return 80;
  }

  @Override
  public boolean step(Random random) {
    Manner manner = Seeds.pick(random, Manner.values());
    long seed = random.nextLong();
    List<Model.File> files = model.files();
    Model.File file = files.get((int) (random.nextDouble() * files.size()));
    if (file.lock.readLock().tryLock()) {
      try {
        if (file.exists()) {
          judge(file, manner, seed, !isStock);
        }
      } finally {
        file.lock.readLock().unlock();
      }
    }
    return true;
  }

  /** For a whole cluster, in which even a stock client must read everything. */
  void readAll() {
    model.files().forEach(file -> judge(file, Manner.SEQUENTIAL, 0, true));
  }

  /** Whether a read has failed, and has yet to succeed. */
  boolean isFailing() {
    return failing;
  }

  private void judge(Model.File file, Manner manner, long seed, boolean mustSucceed) {
    String kind = (isStock ? "stock, " : "DoubleR, ") + Tally.wordsOf(manner);
    String what = (isStock ? "stock read " : "read ") + file.path + ", " + Tally.wordsOf(manner);
    Attempts.Attempt attempt = () -> read(file, manner, new Random(seed), what);
    Optional<String> failure = attempts.once(what, attempt);
    if (failure.isPresent() && mustSucceed) {
      failing = true;
      attempts.repeat(Finding.Kind.UNREADABLE, what, attempt);
      failing = false;
    }
    if (!failure.isPresent() || mustSucceed) {
      tally.add(Tally.Section.READS, kind, 1);
    }
  }

  private void read(Model.File file, Manner manner, Random random, String what) throws IOException {
    try (FSDataInputStream in = fs.open(new Path(file.path))) {
      if (manner == Manner.SEQUENTIAL || file.bytes.length == 0) {
        readThrough(in, file, random, what);
        return;
      }
      for (int range = 0; range < RANGES; range++) {
        int start = random.nextInt(file.bytes.length);
        byte[] found =
            new byte[1 + random.nextInt(Math.min(file.bytes.length - start, 2 * Zone.BLOCK_BYTES))];
        if (manner == Manner.POSITIONED) {
          in.readFully(start, found);
        } else {
          in.seek(start);
          in.readFully(found);
        }
        Finding.unlessSame(what + " at " + start + ",", file.range(start, found.length), found);
      }
    }
  }

  /** Each piece is judged as it comes, since a later failure must not hide it. */
  private static void readThrough(FSDataInputStream in, Model.File file, Random random, String what)
      throws IOException {
    byte[] buffer = new byte[1000 + random.nextInt(Zone.BLOCK_BYTES)];
    int at = 0;
    for (int count = in.read(buffer); count >= 0; at += count, count = in.read(buffer)) {
      byte[] expected = file.range(at, Math.min(count, file.bytes.length - at));
      Finding.unlessSame(what + " at " + at + ",", expected, Arrays.copyOf(buffer, count));
    }
    if (at != file.bytes.length) {
      throw new Finding(
          Finding.Kind.WRONG_BYTES, what + ", ended at " + at + " of " + file.bytes.length);
    }
  }
}

package org.doubler.availability;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;

/** A user who keeps writing, reading and deleting files of both layouts, and must never fail. */
final class Load implements AutoCloseable {
  private static final int FILES_KEPT = 6;
  private static final int PAUSE_MILLIS = 300;

  private final FileSystem fs;
  private final FileSystem smallBlocks;
  private final List<Content> lasting;
  private final Deque<Content> recent = new ArrayDeque<>();
  private final AtomicInteger rounds = new AtomicInteger();
  private final Thread thread = new Thread(this::run, "load");
  private volatile boolean stopping;
  private volatile Throwable failure;

  /** It also reads {@code lasting} in each round. Its client has today's jar. */
  Load(Lab lab, Content... lasting) throws IOException {
    this.lasting = Arrays.asList(lasting);
    fs = lab.client().install(Install.FULL).connect();
    smallBlocks =
        lab.client().install(Install.FULL).set("dfs.blocksize", BothLayouts.RAID_BLOCK).connect();
    lab.stripe("/load", BothLayouts.RS_3_2);
    thread.start();
  }

  private void run() {
    try {
      while (!stopping) {
        int round = rounds.get();
        recent.add(new Content("/load/" + round, 3 * Lab.CELL_BYTES).writeTo(fs));
        recent.add(new Content("/cold/load/" + round, BothLayouts.STRIPE).writeTo(smallBlocks));
        for (Content file : lasting) {
          file.verify(fs);
        }
        while (recent.size() > FILES_KEPT) {
          recent.element().verify(fs);
          fs.delete(new Path(recent.remove().path()), false);
        }
        rounds.incrementAndGet();
        Thread.sleep(PAUSE_MILLIS);
      }
    } catch (IOException | InterruptedException | RuntimeException | AssertionError e) {
      failure = e;
    }
  }

  /** Called between restarts, so that no write meets more of them than its code tolerates. */
  void awaitRound() throws IOException {
    int before = rounds.get();
    Await.until("a round of the load", () -> rounds.get() > before || failure != null);
    requireNoFailure();
  }

  private void requireNoFailure() {
    if (failure != null) {
      throw new AssertionError("The load failed in round " + rounds, failure);
    }
  }

  @Override
  public void close() throws IOException {
    stopping = true;
    Await.until("the load to end", () -> !thread.isAlive());
    requireNoFailure();
    BothLayouts.verify(fs, recent.toArray(new Content[0]));
  }
}

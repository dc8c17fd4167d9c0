package org.doubler.experiments.trial;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.FileUtils;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Agents;
import org.doubler.experiments.site.Disk;
import org.doubler.experiments.site.Host;
import org.doubler.experiments.site.Site;
import org.doubler.experiments.site.Usage;
import org.doubler.lab.Await;

/** One node recovery, as in the paper: all of a node's blocks are erased, and rebuilt. */
final class Recovery {
  /** More than idle connections send when they close, and less than one strip. */
  private static final int FIRST_BYTES = 16 << 10;

  private static final long TICK_NANOS = MILLISECONDS.toNanos(4);
  private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(100);
  private static final long PATIENCE_NANOS = MINUTES.toNanos(3);

  private final Site site;
  private final DataSet data;
  private final Disk disk;
  private final List<Stored> lost;
  private final List<Path> originals = new ArrayList<>();
  private final List<Stored> rebuilt = new ArrayList<>();
  private final Agents agentsBefore;
  private final long wireBefore;
  private final long passedBefore;
  private final long beganNanos = System.nanoTime();
  private Usage known;
  private Usage first;
  private Usage last;
  private long wireBytes;
  private Agents agentsAfter;

  private Recovery(Site site, DataSet data, int rate) throws IOException {
    this.site = site;
    this.data = data;
    site.settle();
    List<Stored> all = Stored.all(site.fs);
    Host victim = data.victim(all);
    disk = site.diskOf(victim.name);
    lost = DataSet.on(victim, all);
    lost.forEach(stored -> originals.add(disk.fileOf(stored.block)));
    agentsBefore = site.agents();
    site.gateway.setRate(rate);
    wireBefore = site.gateway.wireBytes();
    passedBefore = site.gateway.passedBytes();
  }

  /** Returns when the first bytes of the repair have crossed racks. */
  static Recovery begin(Site site, DataSet data, int rate) throws IOException {
    Recovery recovery = new Recovery(site, data, rate);
    recovery.disk.beginSwap();
    recovery.awaitFirstBytes();
    return recovery;
  }

  private void awaitFirstBytes() throws IOException {
    Stored witness = lost.get(0);
    for (int ticks = 0; site.gateway.passedBytes() < passedBefore + FIRST_BYTES; ticks++) {
      if (known == null
          && ticks % 4 == 0
          && !witness.now(site.fs).filter(now -> now.storage.equals(witness.storage)).isPresent()) {
        known = site.usage();
      }
      tick("the repair to begin");
    }
    first = site.usage();
    known = known == null ? first : known;
  }

  /** Waits until the NameNode lists every block again, and then checks how they came back. */
  Recovery finish() throws IOException {
    long passed = 0;
    long movedNanos = System.nanoTime();
    long askedNanos = movedNanos;
    while (true) {
      long now = System.nanoTime();
      long count = site.gateway.passedBytes();
      boolean flowing = count > passed + FIRST_BYTES;
      if (flowing) {
        passed = count;
        movedNanos = now;
      }
      // Asking costs the NameNode time, and the end comes soon after the link falls silent.
      long pause = flowing ? LONGEST_PAUSE_NANOS : (now - movedNanos) / 16;
      if (now - askedNanos >= Math.min(pause, LONGEST_PAUSE_NANOS)) {
        askedNanos = now;
        if (isComplete()) {
          break;
        }
      }
      tick("the last of " + lost.size() + " blocks");
    }
    last = site.usage();
    wireBytes = site.gateway.wireBytes() - wireBefore;
    site.gateway.setRate(Run.UNLIMITED);
    check();
    return this;
  }

  /** It costs one call to the NameNode, and one for each block that is newly back. */
  boolean isComplete() throws IOException {
    while (rebuilt.size() < lost.size()) {
      Stored next = lost.get(rebuilt.size());
      Stored now = next.now(site.fs).orElse(next);
      if (now.storage.equals(next.storage)) {
        return false;
      }
      rebuilt.add(now);
    }
    return true;
  }

  private void tick(String awaited) throws IOException {
    if (System.nanoTime() - beganNanos > PATIENCE_NANOS) {
      throw new IOException("Waited three minutes for " + awaited);
    }
    LockSupport.parkNanos(TICK_NANOS);
  }

  private void check() throws IOException {
    for (int i = 0; i < lost.size(); i++) {
      Path copy = site.diskOf(rebuilt.get(i).node).fileOf(lost.get(i).block);
      if (copy.toFile().length() != data.shape.blockBytes
          || !FileUtils.contentEquals(originals.get(i).toFile(), copy.toFile())) {
        throw new IOException(copy + " differs from the block that was erased");
      }
    }
    disk.endSwap();
    data.requireTraffic(bytes(), wireBytes);
    if (site.hasDoubleR) {
      String counter = data.shape.isStriped ? "BlocksRebuilt" : "RaidBlocksRebuilt";
      // A block is counted just after it is reported.
      Await.until(
          "the agents to count " + lost.size() + " in " + counter,
          () -> {
            agentsAfter = site.agents();
            requireGrowth("Fallbacks", 0);
            requireGrowth("RaidTaskFailures", 0);
            return agentsAfter.totalSince(agentsBefore, counter) >= lost.size();
          });
      requireGrowth(counter, lost.size());
    }
  }

  private void requireGrowth(String counter, int expected) throws IOException {
    long found = agentsAfter.totalSince(agentsBefore, counter);
    if (found != expected) {
      throw new IOException(
          String.format("%s grew by %d in a recovery, and not by %d", counter, found, expected));
    }
  }

  long bytes() {
    return (long) lost.size() * data.shape.blockBytes;
  }

  /** The most that a counter of microseconds grew on any node. */
  double greatestSeconds(String counter) throws IOException {
    return agentsAfter.greatestSince(agentsBefore, counter) / 1e6;
  }

  Run.Builder describe(Run.Builder row) {
    data.theory.ifPresent(row::blocksInTheory);
    return row.bytes(bytes())
        .seconds(last.secondsSince(first))
        .waitSeconds(first.secondsSince(known))
        .wireBytes(wireBytes)
        .cpuSeconds(last.cpuSecondsSince(known))
        .busy(last.busySince(first));
  }
}

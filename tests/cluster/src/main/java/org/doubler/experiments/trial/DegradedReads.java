package org.doubler.experiments.trial;

import static org.doubler.experiments.plan.Shape.MIB;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Agents;
import org.doubler.experiments.site.Host;
import org.doubler.experiments.site.Site;

/**
 * Reads of data on a node that the client cannot reach, and that the NameNode has not missed. So
 * nothing is repaired meanwhile, as in the ten minutes before Hadoop calls a node dead.
 */
final class DegradedReads implements Closeable {
  private final Site site;
  private final DataSet data;
  private final List<Stored> lost;
  private final Closeable cut;
  private final FileSystem reader;
  private final List<FSDataInputStream> streams = new ArrayList<>();
  private final Agents agentsBefore;
  private long wholeBlocksRead;

  DegradedReads(Site site, DataSet data) throws IOException {
    this.site = site;
    this.data = data;
    site.settle();
    List<Stored> all = Stored.all(site.fs);
    Host victim = data.victimOfReads(all);
    lost = data.dataOn(victim, all);
    agentsBefore = site.agents();
    reader = site.newClient();
    cut = site.cutOff(victim);
  }

  /** One whole RAID block, from opening its file to its last byte. */
  Run.Builder readBlock(Run.Builder row, int rate) throws IOException {
    Stored block = lost.get((int) (wholeBlocksRead++ % lost.size()));
    Sample file = data.fileOf(block);
    byte[] read = new byte[data.shape.blockBytes];
    site.gateway.setRate(rate);
    long wireBytes =
        Stopwatch.time(
            site,
            row,
            () -> {
              try (FSDataInputStream in = reader.open(file.path)) {
                in.readFully(block.offset, read);
              }
            });
    file.check(block.offset, read, 0, read.length);
    return describe(row, read.length, wireBytes);
  }

  /** Positioned reads of one striped cell each, one after another, on streams that stay open. */
  Run.Builder readCells(Run.Builder row, int rate, int cells) throws IOException {
    for (int i = streams.size(); i < lost.size(); i++) {
      streams.add(reader.open(data.fileOf(lost.get(i)).path));
    }
    byte[] read = new byte[cells * MIB];
    site.gateway.setRate(rate);
    long wireBytes =
        Stopwatch.time(
            site,
            row,
            () -> {
              for (int cell = 0; cell < cells; cell++) {
                streams.get(cell % lost.size()).readFully(offsetOf(cell), read, cell * MIB, MIB);
              }
            });
    for (int cell = 0; cell < cells; cell++) {
      data.fileOf(lost.get(cell % lost.size())).check(offsetOf(cell), read, cell * MIB, MIB);
    }
    return describe(row, read.length, wireBytes);
  }

  private long offsetOf(int cell) {
    long stripe = cell / lost.size() % (data.shape.blockBytes / MIB);
    return (stripe * data.shape.k() + lost.get(cell % lost.size()).index) * MIB;
  }

  private Run.Builder describe(Run.Builder row, long bytes, long wireBytes) throws IOException {
    data.requireTraffic(bytes, wireBytes);
    data.theory.ifPresent(row::blocksInTheory);
    return row.bytes(bytes);
  }

  /** Ends the outage, and fails unless DoubleR's agents served what was read. */
  @Override
  public void close() throws IOException {
    cut.close();
    for (FSDataInputStream stream : streams) {
      stream.close();
    }
    reader.close();
    if (site.hasDoubleR) {
      Agents agents = site.agents();
      long served = agents.totalSince(agentsBefore, "RaidDegradedBytes");
      if (served != wholeBlocksRead * data.shape.blockBytes
          || (data.shape.isStriped && agents.totalSince(agentsBefore, "StepsServed") == 0)) {
        throw new IOException("The agents' counters do not show the degraded reads");
      }
    }
  }
}

package org.doubler.repairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileRange;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSStripedInputStream;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Reads of an RS-6-3 file on 3+3+3, mostly before the NameNode knows that a node is gone. */
class DegradedReadTest extends SharedLab {
  private static final int LENGTH = GROUP + ROW + 2 * CELL + 777;

  private Content file;
  private BlockGroup group;
  private Replica lost;

  DegradedReadTest() throws IOException {
    super("2m");
  }

  @BeforeEach
  void write() throws IOException {
    file = lab.write("/file", RS_6_3, LENGTH);
    group = firstGroupOf(file);
    lost = group.replica(1);
  }

  private interface Reading {
    void from(FSDataInputStream in) throws Exception;
  }

  private Client besideTheLostCell() {
    return lab.client().inRack(lost.rack());
  }

  private FSDataInputStream open(FileSystem fs) throws IOException {
    return fs.open(new Path(file.path()));
  }

  private double cellsAcrossRacks(Client client, Reading reading) throws Exception {
    Traffic before = lab.network().traffic();
    try (FileSystem fs = client.connect();
        FSDataInputStream in = open(fs)) {
      reading.from(in);
    }
    return (double) lab.network().traffic().since(before).crossRackBytes() / CELL;
  }

  private Reading positioned(long position, int length) {
    return in -> {
      byte[] read = new byte[length];
      in.readFully(position, read);
      file.verify(position, read);
    };
  }

  private void verify(long position, ByteBuffer flipped) {
    byte[] read = new byte[flipped.remaining()];
    flipped.get(read);
    file.verify(position, read);
  }

  @Test
  @Tag("every-hadoop")
  void aLostCellIsLayeredFromAnyRackOrNone() throws Exception {
    lab.kill(lost.node());
    Reading cell = positioned(CELL, CELL);
    int fullRack = lost.rack() % 3 + 1;
    assertEquals(2, cellsAcrossRacks(besideTheLostCell(), cell), 0.05);
    assertEquals(1, cellsAcrossRacks(lab.client().inRack(fullRack), cell), 0.05);
    assertEquals(2, cellsAcrossRacks(lab.client(), cell), 0.05);
    assertEquals(6, cellsAcrossRacks(lab.client().withoutClientSite(), cell), 0.1);

    Client placedByTopology = lab.client().inRack(fullRack).set("dfs.doubler.client.rack", "");
    cellsAcrossRacks(
        placedByTopology,
        in -> {
          cell.from(in);
          // Had it taken itself to be in no rack, it would have received two sums.
          assertEquals(
              4 * CELL, ((HdfsDataInputStream) in).getReadStatistics().getTotalBytesRead());
        });
  }

  @Test
  @Tag("every-hadoop")
  void everyWayToReadAShortRangeIsLayered() throws Exception {
    lab.kill(lost.node());
    Reading inSmallStepsAfterASeek =
        in -> {
          in.seek(CELL);
          byte[] read = new byte[CELL];
          read[0] = (byte) in.read();
          for (int done = 1; done < CELL; ) {
            done += in.read(read, done, Math.min(4000, CELL - done));
          }
          file.verify(CELL, read);
          assertEquals(2 * CELL, in.getPos());
        };
    Reading intoABufferAfterASkip =
        in -> {
          ByteBuffer buffer = ByteBuffer.allocateDirect(CELL);
          assertEquals(CELL, in.skip(CELL));
          assertEquals(CELL, in.read(buffer));
          buffer.flip();
          verify(CELL, buffer);
        };
    Reading vectored =
        in -> {
          List<FileRange> ranges =
              Arrays.asList(
                  FileRange.createFileRange(CELL, CELL / 2),
                  FileRange.createFileRange(ROW + CELL, CELL / 2));
          in.readVectored(ranges, ByteBuffer::allocateDirect);
          for (FileRange range : ranges) {
            verify(range.getOffset(), range.getData().get());
          }
        };
    for (Reading reading : Arrays.asList(inSmallStepsAfterASeek, intoABufferAfterASkip, vectored)) {
      assertEquals(2, cellsAcrossRacks(besideTheLostCell(), reading), 0.05);
    }
  }

  @Test
  void aConnectionCachedBeforeTheDeathDoesNotHideIt() throws Exception {
    FileSystem fs = besideTheLostCell().set("dfs.client.socketcache.expiryMsec", 600_000).connect();
    file.verifyRange(fs, CELL, CELL);
    lab.kill(lost.node());
    Traffic before = lab.network().traffic();
    file.verifyRange(fs, CELL, CELL);
    assertEquals(
        2.0 * CELL, (double) lab.network().traffic().since(before).crossRackBytes(), 0.05 * CELL);
  }

  /** A DataNode decodes the lost block for this, with our raw coder. */
  @Test
  void aFilesChecksumIsTheSameWhileDegraded() throws IOException {
    FileSystem fs = lab.client().connect();
    FileChecksum healthy = fs.getFileChecksum(new Path(file.path()));
    lab.kill(lost.node());
    assertEquals(healthy, fs.getFileChecksum(new Path(file.path())));
  }

  @Test
  void noReadCrossesRacksMoreThanHadoopsOwn() throws Exception {
    lab.kill(lost.node());
    Random random = new Random(7);
    List<Reading> readings = new ArrayList<>();
    readings.add(in -> in.readFully(new byte[LENGTH]));
    for (int i = 0; i < 8; i++) {
      readings.add(positioned(random.nextInt(2 * CELL), CELL + random.nextInt(i * CELL + 1)));
    }
    for (Reading reading : readings) {
      double hadoops = cellsAcrossRacks(besideTheLostCell().withoutClientSite(), reading);
      double ours = cellsAcrossRacks(besideTheLostCell(), reading);
      assertTrue(ours <= hadoops * 1.01, ours + " cells against Hadoop's " + hadoops);
    }
  }

  @Test
  void healthyReadsAreHadoopsOwn() throws Exception {
    Counters before = lab.agentCounters();
    Reading mixed =
        in -> {
          positioned(CELL + 5, 3 * CELL).from(in);
          in.seek(GROUP - 10);
          in.readFully(new byte[100]);
          assertInstanceOf(DFSStripedInputStream.class, in.getWrappedStream());
          assertEquals(2, ((HdfsDataInputStream) in).getAllBlocks().size());
          assertEquals(LENGTH, ((HdfsDataInputStream) in).getVisibleLength());
        };
    assertEquals(
        cellsAcrossRacks(besideTheLostCell().withoutClientSite(), mixed),
        cellsAcrossRacks(besideTheLostCell(), mixed),
        0.01);
    assertEquals(0, lab.agentCounters().since(before).total("StepsServed"));
  }

  @Test
  void sixteenThreadsShareOneStreamThroughThreeLosses() throws Exception {
    lab.kill(lost.node(), group.replica(2).node(), group.replica(7).node());
    Counters before = lab.agentCounters();
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try (FSDataInputStream in = open(besideTheLostCell().connect())) {
      List<Callable<Void>> readers = new ArrayList<>();
      for (int seed = 0; seed < 16; seed++) {
        Random random = new Random(seed);
        readers.add(() -> readAtRandom(in, random));
      }
      for (Future<Void> reader : threads.invokeAll(readers)) {
        reader.get();
      }
    } finally {
      threads.shutdown();
    }
    assertTrue(lab.agentCounters().since(before).total("StepsServed") > 0);
  }

  /** Around the edges of cells, rows and groups, into slices of both kinds of buffer. */
  private Void readAtRandom(FSDataInputStream in, Random random) throws IOException {
    for (int i = 0; i < 12; i++) {
      int position = Math.max(0, random.nextInt(LENGTH / CELL + 1) * CELL - random.nextInt(70_000));
      int length = Math.min(LENGTH - position, 1 + random.nextInt(i == 0 ? ROW : 200_000));
      ByteBuffer whole =
          random.nextBoolean()
              ? ByteBuffer.allocate(length + 9)
              : ByteBuffer.allocateDirect(length + 9);
      whole.position(3);
      ByteBuffer slice = whole.slice();
      slice.limit(2 + length).position(2).mark();
      in.readFully(position, slice);
      assertEquals(0, slice.remaining());
      slice.reset();
      verify(position, slice);
    }
    return null;
  }

  @Test
  void seeksAndReadsInAnyOrderKeepTheirPlace() throws Exception {
    lab.kill(lost.node(), group.replica(6).node());
    Random random = new Random(3);
    try (FSDataInputStream in = open(lab.client().connect())) {
      long position = 0;
      for (int i = 0; i < 120; i++) {
        if (random.nextInt(3) == 0) {
          position = random.nextInt(LENGTH + 1);
          in.seek(position);
        } else if (random.nextInt(10) == 0) {
          in.unbuffer();
        }
        int length = (int) Math.min(LENGTH - position, 1L << random.nextInt(22));
        byte[] read = new byte[length];
        in.readFully(read);
        file.verify(position, read);
        position += length;
        assertEquals(position, in.getPos());
      }
    }
  }

  @Test
  void aHelperThatIsCutOffInMidReadIsPlannedAround() throws Exception {
    lab.kill(lost.node());
    Host helper = group.replica(lost.index() + 1).node().host();
    Fault cut = lab.network().cut((from, to) -> from.equals(helper), CELL / 2);
    assertTrue(cellsAcrossRacks(besideTheLostCell(), positioned(CELL, CELL)) < 4);
    assertTrue(cut.hasStruck());
  }

  @Test
  void edgesAndErrorsAreAsHadoops() throws Exception {
    lab.kill(lost.node());
    FSDataInputStream in = open(besideTheLostCell().connect());
    byte[] ten = new byte[10];
    assertEquals(4, in.read(LENGTH - 4, ten, 0, 10));
    assertEquals(-1, in.read(LENGTH, ten, 0, 10));
    assertEquals(0, in.read(CELL, ten, 0, 0));
    assertThrows(EOFException.class, () -> in.readFully(LENGTH - 4, ByteBuffer.wrap(ten)));
    assertThrows(EOFException.class, () -> in.read(-1, ten, 0, 10));
    assertThrows(IndexOutOfBoundsException.class, () -> in.read(CELL, ten, 5, 10));
    in.seek(LENGTH);
    assertEquals(-1, in.read());

    in.seek(CELL);
    assertEquals(10, in.read(ten));
    in.close();
    assertThrows(IOException.class, () -> in.read(ten));
    assertThrows(IOException.class, () -> in.read(CELL, ten, 0, 10));

    lab.kill(group.replica(0).node(), group.replica(6).node(), group.replica(7).node());
    assertThrows(IOException.class, () -> file.verifyRange(lab.client().connect(), CELL, 10));
  }
}

package org.doubler.raid.reads;

import static org.doubler.raid.reads.ColdFiles.BLOCK;
import static org.doubler.raid.reads.ColdFiles.STRIP;
import static org.doubler.raid.reads.ColdFiles.verifyAt;
import static org.doubler.raid.reads.ColdFiles.verifyNext;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.io.ElasticByteBufferPool;
import org.apache.hadoop.util.ToolRunner;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Host;
import org.doubler.lab.Node;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Every way to read a file whose second block is out of reach, and what each costs. */
abstract class StreamCases {
  private final ColdFiles cold;
  private final Content file;
  private final Path path;
  private final Node holder;
  private final DistributedFileSystem fs;

  StreamCases(ColdFiles cold) throws IOException {
    this.cold = cold;
    file = cold.large;
    path = new Path(file.path());
    holder = cold.holder(file, 1);
    fs = cold.reader().inRack(holder.rack()).connect();
  }

  @BeforeEach
  void cutTheHolderOff() {
    cold.cutOff(holder);
  }

  private static void assertAbout(long payload, long measured) {
    assertEquals(1, (double) measured / payload, 0.05);
  }

  @Test
  void aWholeBlockIsOneRequestAtTheCodesCost() throws IOException {
    // The first block, so that there is no seek.
    cold.lab.network().releaseFaults();
    Node first = cold.holder(file, 0);
    cold.cutOff(first);
    try (FSDataInputStream in = cold.reader().inRack(first.rack()).connect().open(path)) {
      Counters before = cold.lab.agentCounters();
      Traffic traffic =
          cold.trafficOf(
              () -> {
                while (in.getPos() < BLOCK) {
                  verifyNext(file, in, 4096);
                }
              });
      assertAbout(2 * BLOCK, traffic.crossRackBytes());
      Counters grown = cold.lab.agentCounters().since(before);
      assertEquals(1, grown.total("RaidDegradedReads"));
      assertEquals(BLOCK, grown.total("RaidDegradedBytes"));
      assertEquals(BLOCK, ((HdfsDataInputStream) in).getReadStatistics().getTotalBytesRead());
    }
  }

  /** A whole rack needs only one sum from the other, so the lost block's rack is no better. */
  @Test
  void aReaderIsSentToTheCheapestRackWhereverItBegins() throws IOException {
    FileSystem outside = cold.reader().connect();
    FileSystem amongMates = cold.reader().inRack(holder.rack() % 3 + 1).connect();
    for (int attempt = 0; attempt < 12; attempt++) {
      assertAbout(
          2 * BLOCK,
          cold.trafficOf(() -> file.verifyRange(outside, BLOCK, BLOCK)).crossRackBytes());
    }
    assertAbout(
        BLOCK, cold.trafficOf(() -> file.verifyRange(amongMates, BLOCK, BLOCK)).crossRackBytes());
  }

  @Test
  void shortReadsRebuildOnlyTheStripsThatTheyTouch() throws IOException {
    try (FSDataInputStream in = fs.open(path)) {
      // A few bytes are cheapest from a whole rack: one sum, and then the bytes themselves.
      verifyAt(file, in, BLOCK, 1);
      Traffic one = cold.trafficOf(() -> verifyAt(file, in, BLOCK + STRIP + 5, 100));
      assertAbout(STRIP, one.crossRackBytes());
      assertTrue(one.bytes((from, to) -> to.equals(Host.clientIn(holder.rack()))) < 200);
      Traffic two = cold.trafficOf(() -> verifyAt(file, in, BLOCK + STRIP - 1, 2));
      assertAbout(2 * STRIP, two.crossRackBytes());

      in.seek(BLOCK + 10);
      Traffic sought =
          cold.trafficOf(
              () -> {
                verifyNext(file, in, 4);
                assertEquals(70_000, in.skip(70_000));
                verifyNext(file, in, 9000);
              });
      assertAbout(2 * STRIP, sought.crossRackBytes());
      int rest = (int) (2 * BLOCK - in.getPos());
      assertAbout(6 * STRIP, cold.trafficOf(() -> verifyNext(file, in, rest)).crossRackBytes());
    }
  }

  @Test
  void rangesEitherSideOfEachEdge() throws IOException {
    long[] edges = {BLOCK, BLOCK + STRIP / 3, BLOCK + STRIP, 2 * BLOCK};
    long[] points =
        LongStream.of(edges).flatMap(edge -> LongStream.of(edge - 1, edge, edge + 1)).toArray();
    try (FSDataInputStream in = fs.open(path)) {
      for (int i = 0; i < points.length; i++) {
        for (int j = i + 1; j < points.length; j += 2) {
          verifyAt(file, in, points[i], (int) (points[j] - points[i]));
        }
        in.seek(points[i]);
        assertEquals(Byte.toUnsignedInt(file.bytes(points[i], 1)[0]), in.read());
        verifyNext(file, in, 2);
      }
    }
  }

  @Test
  void filesThatEndEitherSideOfEachEdge() throws IOException {
    for (Content small : cold.small) {
      cold.lab.network().releaseFaults();
      cold.cutOff(cold.holder(small, (int) (small.length() / (BLOCK + 1))));
      assertEquals(1, cold.degradedReadsOf(() -> small.verify(fs)), small.path());
      try (FSDataInputStream in = fs.open(new Path(small.path()))) {
        assertEquals(1, in.read(small.length() - 1, new byte[9], 0, 9));
        assertEquals(-1, in.read(small.length(), new byte[9], 0, 9));
        in.seek(small.length() - 1);
        assertEquals(1, in.read(new byte[9]));
        assertEquals(-1, in.read());
      }
    }
  }

  @Test
  void heapAndDirectBuffersSlicedAndAtAnOffset() throws IOException {
    int length = BLOCK + 200;
    long start = BLOCK - 100;
    try (FSDataInputStream in = fs.open(path)) {
      for (boolean direct : new boolean[] {false, true}) {
        for (boolean positioned : new boolean[] {false, true}) {
          ByteBuffer all =
              direct ? ByteBuffer.allocateDirect(length + 20) : ByteBuffer.allocate(length + 20);
          all.position(7);
          ByteBuffer slice = all.slice();
          slice.position(3).limit(3 + length);
          if (positioned) {
            assertEquals(length, in.read(start, slice));
          } else {
            in.seek(start);
            while (slice.hasRemaining()) {
              int before = slice.position();
              assertEquals(before + in.read(slice), slice.position());
            }
          }
          assertEquals(3 + length, slice.position());
          byte[] expected = new byte[length + 20];
          System.arraycopy(file.bytes(start, length), 0, expected, 10, length);
          all.clear();
          assertEquals(ByteBuffer.wrap(expected), all);
        }
      }
    }
  }

  @Test
  void zeroCopyReadsFallBackToThePoolAndUnbufferKeepsThePlace() throws IOException {
    try (FSDataInputStream in = fs.open(path)) {
      in.seek(BLOCK - 100);
      for (int turn = 0; turn < 3; turn++) {
        ByteBuffer expected = ByteBuffer.wrap(file.bytes(in.getPos(), 5000));
        ByteBuffer lent = in.read(new ElasticByteBufferPool(), 5000);
        assertEquals(expected, lent);
        in.releaseBuffer(lent);
        assertThrows(IllegalArgumentException.class, () -> in.releaseBuffer(lent));
        in.unbuffer();
      }
      assertEquals(BLOCK + 14_900, in.getPos());
      assertTrue(in.seekToNewSource(BLOCK + 1));
      verifyNext(file, in, 10);
    }
  }

  @Test
  void openFilePathHandlesSnapshotsAndHedgedReads() throws Exception {
    fs.allowSnapshot(new Path("/cold"));
    Path snapshot = new Path(fs.createSnapshot(new Path("/cold"), "s"), "large");
    FileSystem hedging = cold.reader().set("dfs.client.hedged.read.threadpool.size", 2).connect();
    for (FSDataInputStream opened :
        Arrays.asList(
            fs.openFile(path).build().get(),
            fs.open(fs.getPathHandle(fs.getFileStatus(path))),
            fs.open(snapshot),
            hedging.open(path))) {
      try (FSDataInputStream in = opened) {
        verifyAt(file, in, BLOCK - 10, BLOCK + 20);
        // What libhdfs looks for.
        assertInstanceOf(HdfsDataInputStream.class, in);
        assertTrue(in.hasCapability(StreamCapabilities.READBYTEBUFFER));
        assertTrue(in.hasCapability(StreamCapabilities.PREADBYTEBUFFER));
      }
    }
    assertEquals(fs.getFileChecksum(path), fs.getFileChecksum(snapshot));
    fs.deleteSnapshot(new Path("/cold"), "s");
  }

  @Test
  void sixteenThreadsShareOneStream() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try (FSDataInputStream in = fs.open(path)) {
      List<Callable<Void>> readers = new ArrayList<>();
      for (int seed = 0; seed < 16; seed++) {
        Random random = new Random(seed);
        boolean sequential = seed == 0;
        readers.add(
            () -> {
              for (int turn = 0; turn < 8; turn++) {
                int length = 1 + random.nextInt(2 * STRIP);
                if (sequential) {
                  verifyNext(file, in, length);
                } else {
                  verifyAt(file, in, BLOCK - STRIP + random.nextInt(BLOCK + STRIP), length);
                }
              }
              return null;
            });
      }
      for (Future<Void> reader : threads.invokeAll(readers)) {
        reader.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void abandonedStreamsLeaveNoDescriptorsAndCannotBeUsed() throws IOException {
    UnixOperatingSystemMXBean process =
        (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    long before = process.getOpenFileDescriptorCount();
    // Held, so that the garbage collector closes nothing for us.
    List<FSDataInputStream> closed = new ArrayList<>();
    while (closed.size() < 100) {
      try (FSDataInputStream in = fs.open(path)) {
        in.seek(BLOCK);
        verifyNext(file, in, 1);
        closed.add(in);
      }
    }
    Await.until("descriptors to close", () -> process.getOpenFileDescriptorCount() < before + 30);
    FSDataInputStream last = closed.get(99);
    assertThrows(IOException.class, last::read);
    assertThrows(IOException.class, () -> last.read(ByteBuffer.allocate(1)));
    assertThrows(IOException.class, () -> last.read(BLOCK, new byte[1], 0, 1));
    assertThrows(IOException.class, () -> last.seek(0));
  }

  @Test
  void theShellCatsCopiesAndSumsAsEver() throws Exception {
    Content small = cold.small.get(4);
    cold.lab.network().releaseFaults();
    byte[] healthySum = shell("-checksum", small.path());
    Node cut = cold.holder(small, 0);
    cold.lab.network().cut((from, to) -> from.equals(cut.host()), 0);
    assertArrayEquals(small.bytes(0, BLOCK + 1), shell("-cat", small.path()));
    assertArrayEquals(healthySum, shell("-checksum", small.path()));

    // As distcp does: copy, and compare the checksums.
    shell("-cp", small.path(), "/copy");
    assertEquals(fs.getFileChecksum(new Path(small.path())), fs.getFileChecksum(new Path("/copy")));
    fs.delete(new Path("/copy"), false);
  }

  private byte[] shell(String... arguments) throws Exception {
    PrintStream real = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, "UTF-8"));
    try {
      assertEquals(0, ToolRunner.run(new FsShell(cold.reader().configuration()), arguments));
    } finally {
      System.setOut(real);
    }
    return printed.toByteArray();
  }
}

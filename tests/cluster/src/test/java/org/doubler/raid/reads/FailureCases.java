package org.doubler.raid.reads;

import static java.util.stream.Collectors.toList;
import static org.doubler.raid.reads.ColdFiles.BLOCK;
import static org.doubler.raid.reads.ColdFiles.STRIP;
import static org.doubler.raid.reads.ColdFiles.verifyAt;
import static org.doubler.raid.reads.ColdFiles.verifyNext;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIOException;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.hdfs.server.datanode.BlockMetadataHeader;
import org.doubler.lab.Await;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.StripeMember;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** What goes wrong before and during a read, from nothing at all to too much. */
abstract class FailureCases {
  private static final Host READER = Host.clientIn(Host.NO_RACK);

  private final ColdFiles cold;
  private final Lab lab;
  private final Content file;
  private final Path path;

  FailureCases(ColdFiles cold) {
    this.cold = cold;
    lab = cold.lab;
    file = cold.large;
    path = new Path(file.path());
  }

  private long locationCalls() throws IOException {
    return Long.parseLong(
        lab.nameNode().bean("Hadoop:service=*,name=NameNodeActivity*").get("GetBlockLocations"));
  }

  @Test
  void aHealthyReadCostsWhatHadoopsDoes() throws IOException {
    List<List<Long>> costs = new ArrayList<>();
    for (Install install : Arrays.asList(Install.ABSENT, Install.FULL)) {
      FileSystem fs = lab.client().install(install).connect();
      long callsBefore = locationCalls();
      Counters before = lab.hadoopCounters();
      assertEquals(
          0,
          cold.degradedReadsOf(
              () -> {
                file.verify(fs);
                file.verifyRange(fs, BLOCK - 1, 2);
              }));
      long blocksRead = lab.hadoopCounters().since(before).total("ReadBlockOpNumOps");
      costs.add(Arrays.asList(locationCalls() - callsBefore, blocksRead));
    }
    // Two opens, and one more call for the blocks after the tenth.
    assertEquals(Arrays.asList(3L, 14L), costs.get(0));
    assertEquals(costs.get(0), costs.get(1));
  }

  @Test
  void aFileInNoStripeGetsHadoopsRetriesAndHadoopsFailure() throws IOException {
    Content plain = lab.raid().write(lab.client().set("dfs.replication", 1), "/plain", 1000);
    Host holder = cold.holder(plain, 0).host();
    AtomicInteger answers = new AtomicInteger();
    lab.network().cut((from, to) -> from.equals(holder) && answers.incrementAndGet() > 0, 0);
    List<Integer> attempts = new ArrayList<>();
    for (Install install : Arrays.asList(Install.ABSENT, Install.FULL)) {
      FileSystem fs =
          lab.client().install(install).set("dfs.client.retry.window.base", 1).connect();
      String message =
          assertThrows(BlockMissingException.class, () -> plain.verify(fs)).getMessage();
      assertTrue(message.startsWith("Could not obtain block"), message);
      attempts.add(answers.getAndSet(0));
      assertThrows(PathIOException.class, () -> fs.getFileChecksum(new Path("/plain")));
      answers.set(0);
    }
    assertEquals(Arrays.asList(4, 4), attempts);
    lab.admin().delete(new Path("/plain"), false);
  }

  @Test
  void aFileThatIsBeingWrittenReadsAsEver() throws IOException {
    Content growing = new Content("/cold/growing", BLOCK + 1000);
    FileSystem fs = cold.reader().connect();
    try (FSDataOutputStream out = fs.create(new Path(growing.path()))) {
      growing.writeTo(out);
      out.hflush();
      growing.verify(fs);
      growing.verifyRange(fs, BLOCK - 1, 1001);
    }
    fs.delete(new Path(growing.path()), false);
  }

  @Test
  void theHolderIsCutOffInMidRead() throws IOException {
    Host holder = cold.holder(file, 0).host();
    for (boolean positioned : new boolean[] {false, true}) {
      try (Fault cut = lab.network().cut((from, to) -> from.equals(holder), 2 * STRIP + 7);
          FSDataInputStream in = cold.reader().connect().open(path)) {
        ByteBuffer read = ByteBuffer.allocateDirect(BLOCK + 5);
        while (read.hasRemaining()) {
          assertTrue((positioned ? in.read(0, read) : in.read(read)) > 0);
        }
        read.flip();
        assertEquals(ByteBuffer.wrap(file.bytes(0, BLOCK + 5)), read);
        assertTrue(cut.hasStruck());
      }
    }
  }

  @Test
  void aHolderThatHangsIsWaitedForOnce() throws IOException {
    Host holder = cold.holder(file, 0).host();
    lab.network().stall((from, to) -> from.equals(holder), 0);
    Client reader =
        cold.reader().set("dfs.client.socket-timeout", 2100).set("dfs.heartbeat.interval", "100ms");
    try (FSDataInputStream in = reader.connect().open(path)) {
      verifyAt(file, in, 0, 10);
      long calls = locationCalls();
      Traffic traffic =
          cold.trafficOf(
              () ->
                  Await.until(
                      "the block to be located again",
                      () -> {
                        verifyAt(file, in, 0, 10);
                        return locationCalls() > calls;
                      }));
      assertEquals(0, traffic.bytes((from, to) -> to.equals(holder)));
    }
  }

  @Test
  void anOpenFileIsFollowedThroughARenameAndNotMistakenForItsSuccessor() throws IOException {
    Path aside = new Path("/cold/aside");
    cold.cutOff(cold.holder(file, 0));
    FileSystem fs = lab.client().set("dfs.client.retry.window.base", 1).connect();
    try (FSDataInputStream first = fs.open(path);
        FSDataInputStream second = fs.open(path)) {
      assertTrue(fs.rename(path, aside));
      verifyNext(file, first, 2 * BLOCK);
      Content successor = cold.moved;
      assertTrue(fs.rename(new Path(successor.path()), path));
      try {
        String message = assertThrows(IOException.class, second::read).getMessage();
        assertEquals("Blocklist for /cold/large has changed!", message);
      } finally {
        fs.rename(path, new Path(successor.path()));
      }
    } finally {
      fs.rename(aside, path);
    }
  }

  @Test
  void theAgentIsCutOffInMidReadAndAnotherGoesOn() throws IOException {
    Node holder = cold.holder(file, 0);
    cold.cutOff(holder);
    AtomicReference<Host> agent = new AtomicReference<>();
    AtomicInteger parts = new AtomicInteger();
    // Only an agent that streams sends this often.
    Fault cut =
        lab.network()
            .cut(
                (from, to) -> {
                  if (to.equals(READER) && !from.equals(holder.host())) {
                    agent.compareAndSet(null, parts.incrementAndGet() > 3 ? from : null);
                  }
                  return from.equals(agent.get());
                },
                STRIP);
    FileSystem fs = cold.reader().connect();
    assertEquals(2, cold.degradedReadsOf(() -> file.verifyRange(fs, 0, BLOCK)));
    assertTrue(cut.hasStruck());
  }

  @Test
  void aByteThatIsFlippedOnItsWayToTheReaderIsFetchedAgain() throws IOException {
    cold.cutOff(cold.holder(file, 0));
    Fault flip = lab.network().flipByte((from, to) -> to.equals(READER), BLOCK / 2);
    try (FSDataInputStream in = cold.reader().connect().open(path)) {
      verifyNext(file, in, BLOCK);
    }
    assertTrue(flip.hasStruck());
  }

  @Test
  void aLinkThatOnlyTheReaderCannotReachIsTheLastResort() throws IOException {
    RaidStripe stripe = cold.stripeOf(cold.block(file, 0));
    Node holder = cold.holder(file, 0);
    lab.network().cut((from, to) -> from.equals(holder.host()) && to.equals(READER), 0);
    stripe.parity().forEach(parity -> cold.cutOff(parity.node()));
    file.verifyRange(cold.reader().connect(), 5, BLOCK - 10);
  }

  @Test
  void dataAndParityAreLostTogetherAcrossAStripesEdge() throws IOException {
    RaidStripe stripe = cold.stripeOf(cold.block(file, 5));
    FileSystem fs = cold.reader().connect();
    for (StripeMember parity : stripe.parity()) {
      lab.network().releaseFaults();
      cold.cutOff(cold.holder(file, 5));
      cold.cutOff(cold.holder(file, 6));
      cold.cutOff(parity.node());
      file.verifyRange(fs, 6 * BLOCK - STRIP - 1, 2 * STRIP + 2);
    }
  }

  @Test
  void aWholeRackIsCutOff() throws IOException {
    lab.rack(cold.holder(file, 0).rack()).forEach(cold::cutOff);
    FileSystem fs = cold.reader().connect();
    file.verify(fs);
    for (Content small : cold.small) {
      small.verify(fs);
    }
  }

  @Test
  void oneLossTooManyFailsAtOnceAndOnlyUntilANodeReturns() throws IOException {
    RaidStripe stripe = cold.stripeOf(cold.block(file, 0));
    cold.cutOff(cold.holder(file, 0));
    List<Fault> cuts =
        stripe.parity().stream().map(parity -> cold.cutOff(parity.node())).collect(toList());
    FileSystem fs = cold.reader().connect();
    try (FSDataInputStream in = fs.open(path)) {
      for (Executable read :
          Arrays.<Executable>asList(
              in::read, () -> verifyAt(file, in, 9, 9), () -> fs.getFileChecksum(path))) {
        assertEquals(
            "/cold/large is lost unless a DataNode returns: "
                + cold.block(file, 0).block().getBlockName()
                + ", at byte 0, cannot be rebuilt, since at least 4 of the 9 blocks of its stripe"
                + " cannot be read, and DRC(9,6,3) survives the loss of 3",
            assertThrows(BlockMissingException.class, read).getMessage());
      }
      verifyAt(file, in, BLOCK, BLOCK);
      cuts.get(0).release();
      verifyNext(file, in, BLOCK);
    }
  }

  @Test
  void aMateWithWrongBytesUnderSoundChecksumsFailsTheRead() throws IOException {
    List<StripeMember> parity = cold.stripeOf(cold.block(file, 0)).parity();
    cold.cutOff(cold.holder(file, 0));
    swapFirstChunks(parity);
    try (FSDataInputStream in = cold.reader().connect().open(path)) {
      String message =
          assertThrows(ChecksumException.class, () -> in.readFully(new byte[BLOCK])).getMessage();
      assertTrue(message.contains("of /cold/large was rebuilt wrong"), message);
    } finally {
      swapFirstChunks(parity);
    }
  }

  private static void swapFirstChunks(List<StripeMember> members) throws IOException {
    for (StripeMember member : members) {
      swap(member.replica().blockFile(), 0, 512);
      swap(member.replica().metaFile(), BlockMetadataHeader.getHeaderSize(), 4);
    }
  }

  private static void swap(java.nio.file.Path file, int offset, int length) throws IOException {
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      byte[] both = new byte[2 * length];
      bytes.seek(offset);
      bytes.readFully(both);
      bytes.seek(offset);
      bytes.write(both, length, length);
      bytes.write(both, 0, length);
    }
  }
}

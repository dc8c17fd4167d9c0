package org.doubler.raid.reads;

import static org.doubler.raid.reads.ColdFiles.BLOCK;
import static org.doubler.raid.reads.ColdFiles.STRIP;
import static org.doubler.raid.reads.ColdFiles.verifyAt;
import static org.doubler.raid.reads.ColdFiles.verifyNext;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Fault;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.wire.RangeRequest.Want;
import org.doubler.wire.Replica;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Blocks that change under a reader. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class ChangeCases {
  private final ColdFiles cold;
  private final Lab lab;

  ChangeCases(ColdFiles cold) {
    this.cold = cold;
    lab = cold.lab;
  }

  private void awaitHadoopsPath(Content file, FSDataInputStream in) throws IOException {
    Await.until(
        "reads to need no agent",
        () -> cold.degradedReadsOf(() -> verifyAt(file, in, 0, (int) file.length())) == 0);
  }

  @Test
  @Order(1)
  void aCorruptReplicaIsReadAroundReportedAndThenReadAgain() throws IOException {
    Content file = cold.corrupted;
    cold.block(file, 2).replica().corrupt(2 * STRIP);
    try (FSDataInputStream in = cold.reader().connect().open(new Path(file.path()))) {
      assertEquals(1, cold.degradedReadsOf(() -> verifyNext(file, in, 6 * BLOCK)));
      awaitHadoopsPath(file, in);
    }
  }

  @Test
  @Order(2)
  void aTruncatedBlockKeepsItsPrefixAndNothingElse() throws IOException {
    Path path = new Path(cold.truncated.path());
    DistributedFileSystem fs = cold.reader().connect();
    LocatedBlock old = fs.getClient().getLocatedBlocks(cold.truncated.path(), 0).get(5);
    DatanodeInfo agent =
        fs.getClient().getLocatedBlocks(cold.truncated.path(), 0).get(0).getLocations()[0];
    // So the shortened block gets no second replica from Hadoop.
    Fault cut = cold.cutOff(cold.holder(cold.truncated, 5));
    int kept = STRIP + 777;
    Content file = cold.truncated.cutTo(5 * BLOCK + kept);
    assertFalse(fs.truncate(path, file.length()));
    Await.until("the truncate to end", () -> fs.isFileClosed(path));

    assertEquals(1, cold.degradedReadsOf(() -> file.verify(fs)));
    FileChecksum degraded = fs.getFileChecksum(path);

    Caller caller = new Caller(fs.getClient());
    Replica oldGeneration = new Replica(0, old.getBlock(), agent, old.getBlockToken());
    Caller.assertInNoStripe(() -> caller.read(oldGeneration, kept, BLOCK, Want.BYTES));
    ExtendedBlock now = new ExtendedBlock(cold.block(file, 5).block());
    Replica honest = new Replica(0, new ExtendedBlock(now), agent, old.getBlockToken());
    assertArrayEquals(
        file.bytes(5 * BLOCK + STRIP, 777),
        caller.read(honest, STRIP, STRIP + 1, Want.BYTES_TO_STRIP_END));
    now.setNumBytes(BLOCK);
    Replica stretched = new Replica(0, now, agent, old.getBlockToken());
    Caller.assertInNoStripe(() -> caller.read(stretched, 0, kept + 1, Want.BYTES));

    cut.release();
    assertEquals(lab.admin().getFileChecksum(path), degraded);
    fs.delete(path, false);
    Caller.assertInNoStripe(() -> caller.read(honest, 0, 1, Want.BYTES));
  }

  @Test
  @Order(3)
  void aStreamOutlivesLoweringADeathAndARepair() throws IOException {
    Content file = cold.moved;
    try (FSDataInputStream in = cold.openedEarly) {
      assertEquals(0, cold.degradedReadsOf(() -> verifyNext(file, in, 3 * BLOCK)));
      Node holder = cold.holder(file, 4);
      lab.kill(holder);
      assertEquals(1, cold.degradedReadsOf(() -> verifyNext(file, in, 3 * BLOCK)));
      lab.declareDead(holder);
      verifyAt(file, in, 4 * BLOCK, BLOCK);
      awaitHadoopsPath(file, in);
    }
  }
}

package org.doubler.clients;

import java.io.IOException;
import java.util.Collections;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;

/** The node that a test will kill, files with bytes on it, and proof that agents rebuilt those. */
final class Victim {
  static final String RS_3_2 = "RS-3-2-1024k";
  static final int RAID_BLOCK = 256 << 10;
  static final int RANGE_BYTES = 20_000;

  /** Makes the file at a path, and may be asked for another. */
  interface Writer {
    void write(String path) throws IOException;
  }

  private final Lab lab;
  private final Node node;
  private int attempts;

  Victim(Lab lab, Node node) {
    this.lab = lab;
    this.node = node;
  }

  /** A spare node in each rack for both layouts, and Hadoop's readers soon give up. */
  static LabBuilder lab() {
    return Lab.racks(3, 3)
        .blockBytes(Lab.CELL_BYTES)
        .set("dfs.heartbeat.interval", "250ms")
        .set("dfs.client.retry.window.base", 10)
        .policies(RaidPolicy.of("/cold", "DRC(6,4,3)").strip("16k").onCommand());
  }

  static Client raidWriter(Lab lab) {
    return lab.client().set("dfs.blocksize", RAID_BLOCK);
  }

  Node node() {
    return node;
  }

  /** One row, with a cell of data on this node. */
  Content writeStriped(String path) throws IOException {
    Await.until(
        "a striped file with data on " + node,
        () -> {
          lab.admin().delete(new Path(path), false);
          lab.write(path, RS_3_2, 3 * Lab.CELL_BYTES);
          return cellOf(path).isPresent();
        });
    return new Content(path, 3 * Lab.CELL_BYTES);
  }

  Content writeEncoded() throws IOException {
    long length = 12L * RAID_BLOCK;
    return new Content(
        writeEncoded(path -> lab.raid().write(raidWriter(lab), path, length)), length);
  }

  /** Gives the path of a file under {@code /cold} that has a block on this node. */
  String writeEncoded(Writer writer) throws IOException {
    Await.until(
        "a RAID file with a block on " + node,
        () -> {
          attempts++;
          writer.write(latestPath());
          lab.raid().encode(latestPath());
          return blockOf(latestPath()).isPresent();
        });
    return latestPath();
  }

  private String latestPath() {
    return "/cold/file" + attempts;
  }

  /** Where this node's data begins in a striped file of one row. */
  Optional<Long> cellOf(String path) throws IOException {
    return lab.groups(path)
        .get(0)
        .replicaOn(node)
        .filter(replica -> replica.index() < 3)
        .map(replica -> (long) replica.index() * Lab.CELL_BYTES);
  }

  /** Where this node's first block is in a RAID file. */
  Optional<Long> blockOf(String path) throws IOException {
    return lab.raid().blocks(path).stream()
        .filter(block -> block.nodes().equals(Collections.singletonList(node)))
        .map(FileBlock::offset)
        .findFirst();
  }

  /** What a test does while the node is dead. */
  interface Reading {
    void run() throws Exception;
  }

  void assertLayered(Reading ofAStripedFile) throws Exception {
    assertCounted("StepsServed", ofAStripedFile);
  }

  void assertRebuilt(Reading ofARaidFile) throws Exception {
    assertCounted("RaidDegradedReads", ofARaidFile);
  }

  private void assertCounted(String counter, Reading reading) throws Exception {
    Counters before = lab.agentCounters();
    reading.run();
    Await.until(counter + " to grow", () -> lab.agentCounters().since(before).total(counter) > 0);
  }

  /** Checks a range by a positioned read, and closes the stream. */
  static void verify(Content file, long offset, FSDataInputStream opened) throws IOException {
    try (FSDataInputStream in = opened) {
      byte[] read = new byte[RANGE_BYTES];
      in.readFully(offset, read);
      file.verify(offset, read);
    }
  }
}

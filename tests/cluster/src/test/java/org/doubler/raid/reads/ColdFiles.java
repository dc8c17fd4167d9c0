package org.doubler.raid.reads;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Traffic;

/**
 * A lab with encoded files. Most tests cut a node off and do not kill it: to a reader that is the
 * same, the NameNode knows nothing, and the next test need not wait for a repair or a restart.
 */
final class ColdFiles implements Closeable {
  static final int STRIP = 96 << 10;
  static final int BLOCK = 4 * STRIP;

  final Lab lab;

  /** Two stripes of its own, like those below have one. */
  final Content large;

  final Content corrupted;
  final Content truncated;
  final Content moved;

  /** Opened while {@link #moved} had three replicas, and not yet read. */
  final FSDataInputStream openedEarly;

  /** Files that share one stripe. */
  final List<Content> small = new ArrayList<>();

  ColdFiles() throws IOException {
    lab =
        Lab.racks(3, 4)
            .set("dfs.namenode.fs-limits.min-block-size", BLOCK)
            .set("dfs.blocksize", BLOCK)
            .policies(RaidPolicy.of("/cold", "DRC(9,6,3)").strip(STRIP).onCommand())
            .start();
    try {
      FileSystem writer = lab.client().connect();
      large = new Content("/cold/large", 12 * BLOCK).writeTo(writer);
      corrupted = new Content("/cold/corrupted", 6 * BLOCK).writeTo(writer);
      truncated = new Content("/cold/truncated", 6 * BLOCK).writeTo(writer);
      moved = new Content("/cold/moved", 6 * BLOCK).writeTo(writer);
      for (int length : new int[] {STRIP - 1, STRIP, STRIP + 1, BLOCK - 1, BLOCK + 1}) {
        small.add(new Content("/cold/small/" + length, length).writeTo(writer));
      }
      openedEarly = reader().connect().open(new Path(moved.path()));
      lab.raid().encode("/cold");
      lab.raid().awaitSettled();
    } catch (IOException | RuntimeException | Error e) {
      lab.close();
      throw e;
    }
  }

  /** Hadoop's pause would last for weeks, so a read that ends has made none. */
  static Client withEndlessPause(Client client) {
    return client.set("dfs.client.retry.window.base", Integer.MAX_VALUE);
  }

  Client reader() {
    return withEndlessPause(lab.client());
  }

  FileBlock block(Content file, int index) throws IOException {
    return lab.raid().blocks(file.path()).get(index);
  }

  Node holder(Content file, int index) throws IOException {
    return block(file, index).replica().node();
  }

  RaidStripe stripeOf(FileBlock block) throws IOException {
    return lab.raid().stripes(block.file()).stream()
        .filter(stripe -> stripe.record().memberFor(block.block().getLocalBlock()).isPresent())
        .findFirst()
        .get();
  }

  /** Nothing that the node sends arrives. */
  Fault cutOff(Node node) {
    return lab.network().cut((from, to) -> from.equals(node.host()), 0);
  }

  /** Something that reads. */
  interface Reading {
    void run() throws IOException;
  }

  /** How many requests the agents served for it. */
  long degradedReadsOf(Reading reading) throws IOException {
    Counters before = lab.agentCounters();
    reading.run();
    return lab.agentCounters().since(before).total("RaidDegradedReads");
  }

  Traffic trafficOf(Reading reading) throws IOException {
    Traffic before = lab.network().traffic();
    reading.run();
    return lab.network().traffic().since(before);
  }

  static void verifyNext(Content file, FSDataInputStream in, int length) throws IOException {
    long position = in.getPos();
    byte[] read = new byte[length];
    in.readFully(read);
    file.verify(position, read);
    assertEquals(position + length, in.getPos());
  }

  static void verifyAt(Content file, FSDataInputStream in, long position, int length)
      throws IOException {
    byte[] read = new byte[length];
    in.readFully(position, read);
    file.verify(position, read);
  }

  @Override
  public void close() throws IOException {
    lab.close();
  }
}

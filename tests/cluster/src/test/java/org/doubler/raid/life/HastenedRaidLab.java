package org.doubler.raid.life;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.doubler.control.FilesRequest;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.doubler.lab.Raid;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.TestInstance;

/**
 * Three racks of four with DRC(9,6,3) and small blocks, emptied after each test. Hadoop's timers
 * are shortened, for tests that kill, restart and decommission nodes.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class HastenedRaidLab {
  static final int BLOCK = 96 << 10;
  static final int STRIPE = 6 * BLOCK;

  /** Files here are encoded only when a test says so. */
  static final RaidPolicy COLD = RaidPolicy.of("/cold", "DRC(9,6,3)").strip("16k").onCommand();

  static final RaidPolicy EAGER = RaidPolicy.of("/eager", "DRC(9,6,3)").strip("16k");

  final Lab lab;
  final Raid raid;
  final DistributedFileSystem fs;

  HastenedRaidLab() throws IOException {
    this(Lab.racks(3, 4));
  }

  HastenedRaidLab(LabBuilder builder) throws IOException {
    lab =
        builder
            .set("dfs.heartbeat.interval", "250ms")
            .set("dfs.blocksize", BLOCK)
            .set("dfs.namenode.fs-limits.min-block-size", 512)
            .set("dfs.namenode.decommission.interval", "1s")
            // Hadoop ignores deleted blocks in a returning node's first report.
            .set("dfs.blockreport.intervalMsec", 2000)
            .set("dfs.namenode.reconstruction.pending.timeout-sec", 3)
            .policies(COLD, EAGER)
            .start();
    raid = lab.raid();
    fs = lab.admin();
  }

  @AfterEach
  void reset() throws IOException {
    lab.reset();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  Content encoded(String path, long length) throws IOException {
    Content file = raid.write(path, length);
    raid.encode(path);
    raid.awaitSettled();
    return file;
  }

  /** Six files of one block each, which share one stripe. */
  List<Content> encodedMates(String folder) throws IOException {
    List<Content> files = new ArrayList<>();
    for (int number = 0; number < 6; number++) {
      files.add(raid.write(folder + "/" + number, BLOCK - 100L * number));
    }
    raid.encode(folder);
    raid.awaitSettled();
    assertEquals(1, raid.stripes(folder).size());
    return files;
  }

  RaidStripe stripeOf(Content file) throws IOException {
    return raid.stripes(file.path()).get(0);
  }

  List<Long> stripeIds() throws IOException {
    return raid.stripes().stream().map(RaidStripe::id).sorted().collect(toList());
  }

  static Path path(Content file) {
    return new Path(file.path());
  }

  short replicationOf(Content file) throws IOException {
    return fs.getFileStatus(path(file)).getReplication();
  }

  /** With a stock client, which can read only what the fixer has put back. */
  void verify(Collection<Content> files) throws IOException {
    for (Content file : files) {
      file.verify(fs);
    }
  }

  void awaitReadable(String path) throws IOException {
    Await.untilClear(
        "every block of " + path + " to have a replica",
        () ->
            raid.blocks(path).stream()
                .filter(block -> block.nodes().stream().noneMatch(Node::isRunning))
                .findFirst()
                .map(block -> block + " has none"));
  }

  void awaitClosed(Content file) throws IOException {
    Await.until(file.path() + " to be closed", () -> fs.isFileClosed(path(file)));
  }

  /** Changes a setting of the NameNode, and returns when it has been read. */
  void setLive(String key, Object value) throws IOException {
    String witness = "/witness" + UUID.randomUUID();
    fs.create(new Path(witness)).close();
    raid.set(key, value);
    raid.setPolicies(COLD, EAGER, RaidPolicy.of(witness, "DRC(9,6,3)"));
    Await.until(
        "the NameNode to read its settings",
        () -> !lab.client().command(FilesRequest.Action.INSPECT, witness).get(0).code().isEmpty());
  }

  long countSince(Counters before, String counter) throws IOException {
    return lab.agentCounters().since(before).total(counter);
  }
}

package org.doubler.operations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest.Action;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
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

/** One lab for a class of tests, with small blocks, short timers, and both layouts side by side. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class BothLayouts {
  protected static final int CELL = 32 << 10;
  protected static final int BLOCK = 3 * CELL;
  protected static final int STRIP = 24 << 10;

  protected final Lab lab;
  protected final Raid raid;

  /** A stock client, which can read a RAID block only if it has a replica. */
  protected final DistributedFileSystem fs;

  private final int dataBlocks;
  private final ErasureCodingPolicy policy;

  /** Both layouts get {@code dataBlocks} and {@code parityBlocks}, and RAID three racks. */
  protected BothLayouts(LabBuilder builder, int dataBlocks, int parityBlocks) throws IOException {
    this.dataBlocks = dataBlocks;
    policy = new ErasureCodingPolicy(new ECSchema("rs", dataBlocks, parityBlocks), CELL);
    String code = "DRC(" + (dataBlocks + parityBlocks) + "," + dataBlocks + ",3)";
    lab =
        builder
            .blockBytes(BLOCK)
            .set("dfs.heartbeat.interval", "250ms")
            // Hadoop ignores deleted blocks in a returning node's first report.
            .set("dfs.blockreport.intervalMsec", 2000)
            .set("dfs.namenode.reconstruction.pending.timeout-sec", 10)
            .policies(RaidPolicy.of("/cold", code).strip(STRIP).onCommand())
            .start();
    raid = lab.raid();
    fs = lab.admin();
    fs.addErasureCodingPolicies(new ErasureCodingPolicy[] {policy});
  }

  @AfterEach
  protected void reset() throws IOException {
    lab.reset();
  }

  @AfterAll
  protected void stop() throws IOException {
    lab.close();
  }

  /** A file of so many full block groups, in the folder /striped. */
  protected Content striped(int groups) throws IOException {
    Content file = lab.write("/striped/file", policy.getName(), (long) groups * dataBlocks * BLOCK);
    lab.awaitSettled();
    return file;
  }

  /** A file of so many full stripes, in the folder /cold. */
  protected Content encoded(int stripes) throws IOException {
    Content file = raid.write("/cold/file", (long) stripes * dataBlocks * BLOCK);
    raid.encode(file.path());
    raid.awaitSettled();
    return file;
  }

  protected BlockGroup group() throws IOException {
    return lab.groups("/striped").get(0);
  }

  protected RaidStripe stripe() throws IOException {
    return raid.stripes("/cold").get(0);
  }

  protected Node nodeThat(Predicate<Node> fits) {
    return lab.runningNodes().stream().filter(fits).findFirst().get();
  }

  /** A node with a block of the first group and a member of the first stripe. */
  protected Node holderOfBoth(Predicate<Node> fits) throws IOException {
    BlockGroup group = group();
    RaidStripe stripe = stripe();
    return nodeThat(
        node ->
            group.replicaOn(node).isPresent()
                && stripe.memberOn(node).isPresent()
                && fits.test(node));
  }

  protected void awaitSettled() throws IOException {
    lab.awaitSettled();
    raid.awaitSettled();
  }

  protected long countSince(Counters before, String counter) throws IOException {
    return lab.agentCounters().since(before).total(counter);
  }

  /** Agents rebuilt blocks of both layouts, and nothing went wrong on the way. */
  protected void assertAgentsRepairedBoth(Counters before) throws IOException {
    Await.until("a layered repair to be counted", () -> countSince(before, "LayeredRepairs") > 0);
    Counters grown = lab.agentCounters().since(before);
    assertTrue(grown.total("RaidBlocksRebuilt") > 0);
    assertEquals(0, grown.total("Fallbacks"));
    assertEquals(0, grown.total("RaidTaskFailures"));
  }

  /** Reads each file with a stock client, and computes its parity afresh. */
  protected void verify(Content... files) throws IOException {
    for (Content file : files) {
      file.verify(fs);
      if (fs.getFileStatus(new Path(file.path())).isErasureCoded()) {
        assertTrue(HadoopCommands.verifyEc(lab, file.path()), file.path());
      } else {
        FileReport report = lab.client().command(Action.VERIFY, file.path()).get(0);
        assertEquals(FileReport.Progress.DONE, report.progress(), report.reason());
      }
    }
  }
}

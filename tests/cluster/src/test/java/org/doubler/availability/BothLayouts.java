package org.doubler.availability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Collection;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.Replica;

/** The smallest cluster with a spare node in each rack for both layouts, and files for it. */
public final class BothLayouts {
  public static final int RAID_BLOCK = 96 << 10;
  static final int STRIPE = 4 * RAID_BLOCK;
  static final String RS_3_2 = "RS-3-2-1024k";

  private BothLayouts() {}

  /** Files under {@code /cold} are encoded at once, and those under {@code /later} on command. */
  public static LabBuilder lab() {
    return Lab.racks(3, 3)
        .blockBytes(Lab.CELL_BYTES)
        .set("dfs.heartbeat.interval", "250ms")
        // Hadoop ignores deleted blocks in a returning node's first report.
        .set("dfs.blockreport.intervalMsec", 2000)
        .set("dfs.namenode.reconstruction.pending.timeout-sec", 5)
        .policies(
            RaidPolicy.of("/cold", "DRC(6,4,3)").strip("16k"),
            RaidPolicy.of("/later", "DRC(6,4,3)").strip("16k").onCommand());
  }

  static Content writeReplicated(Lab lab, String path, long length) throws IOException {
    return lab.raid().write(lab.client().set("dfs.blocksize", RAID_BLOCK), path, length);
  }

  public static Content writeEncoded(Lab lab, String path, int stripes) throws IOException {
    Content file = writeReplicated(lab, path, (long) stripes * STRIPE);
    lab.raid().awaitEncoded(path);
    return file;
  }

  /** Two groups. Each has five of the nine nodes, and so shares some with any stripe. */
  public static Content writeStriped(Lab lab, String path) throws IOException {
    return lab.write(path, RS_3_2, 2 * 3 * Lab.CELL_BYTES);
  }

  /** A node with a block of each file. */
  public static Node holderOfBoth(Lab lab, Content striped, Content encoded) throws IOException {
    Collection<Node> holders = lab.raid().stripes(encoded.path()).get(0).nodes();
    return lab.groups(striped.path()).get(0).replicas().stream()
        .map(Replica::node)
        .filter(holders::contains)
        .findFirst()
        .orElseThrow(AssertionError::new);
  }

  public static void awaitHealthy(Lab lab) throws IOException {
    lab.awaitHealthy();
    lab.raid().awaitHealthy();
  }

  /** Loses a node, and sees DoubleR rebuild its blocks of both files. */
  static void loseAndRepair(Lab lab, Content striped, Content encoded) throws IOException {
    Node victim = holderOfBoth(lab, striped, encoded);
    Counters before = lab.agentCounters();
    lab.lose(victim);
    awaitHealthy(lab);
    awaitCount(lab, before, "LayeredRepairs");
    awaitCount(lab, before, "RaidBlocksRebuilt");
    assertEquals(0, lab.agentCounters().since(before).total("Fallbacks"));
    verify(lab.admin(), striped, encoded);
  }

  /** An agent counts its work only after the NameNode has been told of it. */
  static void awaitCount(Lab lab, Counters before, String counter) throws IOException {
    Await.until(counter + " to grow", () -> lab.agentCounters().since(before).total(counter) > 0);
  }

  public static void verify(FileSystem fs, Content... files) throws IOException {
    for (Content file : files) {
      file.verify(fs);
    }
  }

  public static void assertSays(String printed, String expected) {
    assertTrue(printed.contains(expected), printed);
  }
}

package org.doubler.raid.acceptance;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.doubler.lab.Await;
import org.doubler.lab.Counters;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;
import org.doubler.raid.Home;

/** The death of some nodes, with a copy of what they held, to judge the repair by. */
final class NodeLoss {
  private final Lab lab;
  private final List<FileBlock> lost = new ArrayList<>();
  private final Map<FileBlock, byte[]> blockFiles = new HashMap<>();
  private final Map<FileBlock, byte[]> metaFiles = new HashMap<>();
  private final Counters agentsBefore;

  /** Kills the victims of a settled cluster. The NameNode is not told, so no repair starts. */
  NodeLoss(Lab lab, Collection<Node> victims) throws IOException {
    this.lab = lab;
    for (RaidStripe stripe : lab.raid().stripes()) {
      for (StripeMember member : stripe.members()) {
        if (victims.contains(member.node())) {
          lost.add(member.block());
          blockFiles.put(member.block(), Files.readAllBytes(member.replica().blockFile()));
          metaFiles.put(member.block(), Files.readAllBytes(member.replica().metaFile()));
        }
      }
    }
    assertFalse(lost.isEmpty(), victims + " hold no blocks");
    lab.kill(victims);
    agentsBefore = lab.agentCounters();
  }

  List<FileBlock> dataBlocks() {
    return lost.stream().filter(block -> !Home.contains(block.file())).collect(toList());
  }

  int blocks() {
    return lost.size();
  }

  long bytes() {
    return lost.stream().mapToLong(FileBlock::length).sum();
  }

  /** What the agents have counted since. */
  Counters agents() throws IOException {
    return lab.agentCounters().since(agentsBefore);
  }

  /** Waits until agents have decoded each block, once, and checks its two files against the old. */
  void awaitRebuilt() throws IOException {
    lab.raid().awaitSettled();
    Map<Long, Replica> now = new HashMap<>();
    for (RaidStripe stripe : lab.raid().stripes()) {
      stripe.members().forEach(m -> now.put(m.block().block().getBlockId(), m.replica()));
    }
    for (FileBlock original : lost) {
      Replica rebuilt = now.get(original.block().getBlockId());
      String name = original.toString();
      assertEquals(original.block().getGenerationStamp(), rebuilt.block().getGenerationStamp());
      assertArrayEquals(blockFiles.get(original), Files.readAllBytes(rebuilt.blockFile()), name);
      assertArrayEquals(metaFiles.get(original), Files.readAllBytes(rebuilt.metaFile()), name);
    }
    // A block is counted just after it is reported.
    Await.until("the agents to count", () -> agents().total("RaidBlocksRebuilt") >= lost.size());
    assertEquals(lost.size(), agents().total("RaidBlocksRebuilt"), "blocks rebuilt by agents");
  }
}

package org.doubler.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;

/** The loss of some nodes and the repair that follows, as seen from outside. */
public final class Recovery {
  private final Lab lab;
  private final List<BlockGroup> damaged = new ArrayList<>();
  private final List<Replica> lost = new ArrayList<>();
  private final Traffic trafficBefore;
  private final Counters agentsBefore;
  private final Counters hadoopBefore;
  private Traffic traffic;
  private Counters agents;
  private Counters hadoop;

  /** Notes the state of a settled cluster. The caller then kills the victims. */
  public Recovery(Lab lab, Collection<Node> victims) throws IOException {
    this.lab = lab;
    lab.awaitPlaced();
    for (BlockGroup group : lab.groups("/")) {
      int lostBefore = lost.size();
      victims.forEach(node -> group.replicaOn(node).ifPresent(lost::add));
      if (lost.size() > lostBefore) {
        damaged.add(group);
      }
    }
    assertFalse(lost.isEmpty(), victims + " hold no blocks");
    trafficBefore = lab.network().traffic();
    agentsBefore = lab.agentCounters();
    hadoopBefore = lab.hadoopCounters();
  }

  /** Loses the victims, and then does {@link #await}. */
  public static Recovery from(Lab lab, Collection<Node> victims) throws IOException {
    Recovery recovery = new Recovery(lab, victims);
    lab.lose(victims);
    return recovery.await();
  }

  public static Recovery from(Lab lab, Node victim) throws IOException {
    return from(lab, Collections.singleton(victim));
  }

  /** Waits for the repair, and checks each new block file and checksum file against the lost. */
  public Recovery await() throws IOException {
    lab.awaitSettled();
    traffic = lab.network().traffic().since(trafficBefore);
    // A task is counted just after its block is reported.
    Await.until(
        "the DataNodes to count their repairs",
        () -> {
          hadoop = lab.hadoopCounters().since(hadoopBefore);
          return hadoop.total("EcReconstructionTasks") >= damaged.size();
        });
    agents = lab.agentCounters().since(agentsBefore);
    Map<Long, Replica> now = new HashMap<>();
    for (BlockGroup group : lab.groups("/")) {
      group.replicas().forEach(replica -> now.put(replica.block().getBlockId(), replica));
    }
    for (Replica original : lost) {
      Replica rebuilt = now.get(original.block().getBlockId());
      assertTrue(rebuilt.node().isRunning());
      assertTrue(rebuilt.isIdenticalTo(original), rebuilt + " differs from " + original);
    }
    System.out.println(this);
    return this;
  }

  /** The groups that lost a block, as they were before. */
  public List<BlockGroup> damagedGroups() {
    return Collections.unmodifiableList(damaged);
  }

  public int lostBlocks() {
    return lost.size();
  }

  public long lostBytes() {
    return lost.stream().mapToLong(Replica::length).sum();
  }

  public Traffic traffic() {
    return traffic;
  }

  /** What the agents counted during the repair. */
  public Counters agents() {
    return agents;
  }

  public double crossRackBlocksPerLostBlock() {
    return (double) traffic.crossRackBytes() / (double) lostBytes();
  }

  /** Agents rebuilt every block, once, and Hadoop's own counters say the same. */
  public Recovery assertLayered() {
    assertEquals(0, agents.total("Fallbacks"), "fallbacks");
    assertEquals(lost.size(), agents.total("BlocksRebuilt"), "blocks rebuilt by agents");
    assertEquals(hadoop.total("EcReconstructionTasks"), agents.total("LayeredRepairs"), "tasks");
    assertEquals(0, hadoop.total("EcFailedReconstructionTasks"), "failed tasks");
    assertEquals(lostBytes(), hadoop.total("EcReconstructionBytesWritten"), "bytes written");
    return this;
  }

  /** The wire carried this within 5%, and the agents count exactly this payload. */
  public Recovery assertCrossRackBlocksPerLostBlock(int blocks) {
    assertEquals(blocks, crossRackBlocksPerLostBlock(), blocks * 0.05, toString());
    assertEquals(blocks * lostBytes(), agents.total("CrossRackBytes"), "the agents' own count");
    return this;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Recovery: %.3f blocks across racks for each of %d lost, from %s",
        crossRackBlocksPerLostBlock(),
        lost.size(),
        damaged);
  }
}

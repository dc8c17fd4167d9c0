package org.doubler.namenode;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.doubler.namenode.SimulatedCluster.Mode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random clusters and events. The seed fixes both, though not the NameNode's own random choices.
 * After each event all work must end, with each block held once, and safely where that can be.
 */
class PlacementCampaignTest extends OnSimulatedCluster {
  private static final int EVENTS = 25;
  private static final int WIDEST_GROUP = 14;

  private final List<SimulatedGroup> groups = new ArrayList<>();
  private Random random;
  private Mode mode;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("placement.seeds", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyEventSettlesSafely(int seed) throws Exception {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    int[] sizes;
    do {
      sizes = random.ints(2 + random.nextInt(9), 1, 9).toArray();
    } while (Arrays.stream(sizes).sum() < WIDEST_GROUP + 4);
    mode = random.nextBoolean() ? Mode.GROUPING_ON : Mode.GROUPING_OFF;
    cluster.reset(mode, sizes);
    for (ErasureCodingPolicy policy : SimulatedCluster.SYSTEM_POLICIES) {
      groups.add(cluster.write(policy).done());
      groups.add(cluster.write(policy).cells(1 + random.nextInt(policy.getNumDataUnits())).done());
    }
    for (int event = 0; event < EVENTS; event++) {
      happen();
      cluster.settle();
      // A restart's check: Hadoop looks at a group only when one of its own blocks changes.
      cluster.switchTo(mode);
      cluster.settle();
      groups.forEach(this::assertWholeAndAsSafeAsCanBe);
    }
  }

  private void happen() throws Exception {
    List<SimulatedNode> serving = serving();
    SimulatedNode node = serving.get(random.nextInt(serving.size()));
    boolean canSpareOne = serving.size() > WIDEST_GROUP + 1;
    SimulatedGroup group = groups.get(random.nextInt(groups.size()));
    int index = group.indexes().get(random.nextInt(group.indexes().size()));
    int event = random.nextInt(7);
    if (event == 0 && canSpareOne) {
      node.kill();
    } else if (event == 1 && canSpareOne) {
      cluster.decommission(Arrays.asList(node));
    } else if (event == 2) {
      for (SimulatedNode dead : cluster.nodes()) {
        if (!dead.alive) {
          dead.start();
        }
      }
    } else if (event == 5) {
      cluster.startMaintenance(node);
      if (!node.equals(group.holder(index))) {
        group.holder(index).delete(group.block(index));
      }
      cluster.runUntilIdle();
      cluster.stopMaintenance(node);
    } else if (event == 3) {
      mode = mode == Mode.GROUPING_ON ? Mode.GROUPING_OFF : Mode.GROUPING_ON;
    } else if (event == 4 && group.holders().stream().noneMatch(node::equals)) {
      node.receive(group.block(index), group.holder(index));
    } else {
      group.holder(index).delete(group.block(index));
    }
  }

  private static List<SimulatedNode> serving() {
    return cluster.nodes().stream()
        .filter(node -> node.alive && node.descriptor().isInService())
        .collect(toList());
  }

  private void assertWholeAndAsSafeAsCanBe(SimulatedGroup group) {
    int blocks = group.indexes().size();
    assertEquals(blocks, group.holders().stream().distinct().count());
    Map<String, Integer> sizes = new HashMap<>();
    serving().forEach(node -> sizes.merge(node.rack, 1, Integer::sum));
    // A short group may pass for one with less parity, and is mended only if that one could be.
    int cap = blocks <= 3 ? 1 : blocks <= 5 ? 2 : blocks <= 9 ? 3 : 4;
    if (RackCounts.of(sizes.values()).totalUnder(cap) >= blocks) {
      assertTrue(group.survivesAnyRack(), () -> group.racks() + " in " + sizes + ", " + mode);
    }
  }
}

package org.doubler.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.doubler.engine.Method;
import org.doubler.engine.UnrecoverableException;
import org.doubler.regroup.DataNodes;
import org.doubler.regroup.Group;
import org.doubler.regroup.Holding;
import org.doubler.striped.StripedCodes;

/** What the repair of some blocks of a whole group would send across racks. */
final class RepairForecast {
  /** Far more than a cluster's policies give rise to, and a few megabytes. */
  private static final int MAX_SHAPES = 1 << 16;

  private final DataNodes nodes;
  private final List<String> racks;
  private final Map<RepairShape, Double> blocksByShape = new HashMap<>();

  RepairForecast(DataNodes nodes) {
    this.nodes = nodes;
    racks = new ArrayList<>(nodes.racks());
  }

  /**
   * {@code lost} are all that the group has on one node, or with {@code isWholeRack} in one rack.
   */
  Cost.Bytes of(Group group, List<Holding> lost, boolean isWholeRack, Repairer repairer)
      throws UnrecoverableException {
    Cost.Bytes cost = new Cost.Bytes();
    lost.forEach(block -> cost.lost += block.bytes);
    if (lost.size() > group.policy().getNumParityUnits()) {
      cost.unrecoverable = cost.lost;
      return cost;
    }
    List<Holding> survivors = new ArrayList<>(group.holdings());
    survivors.removeAll(lost);
    List<String> targets =
        targetRacks(group, survivors, isWholeRack ? lost.get(0).rack() : null, repairer);
    // Hadoop gives its targets the missing blocks in the order of their indexes.
    List<Holding> wanted = new ArrayList<>(lost);
    wanted.sort(Comparator.comparingInt(block -> block.index));
    while (wanted.size() > targets.size()) {
      cost.stranded += wanted.remove(wanted.size() - 1).bytes;
    }
    if (repairer != Repairer.HADOOP && StripedCodes.covers(group.policy())) {
      cost.crossRack = crossRackBytes(group, survivors, wanted, targets, Method.AUTO);
    } else {
      // Hadoop reads the first sources that will do, wherever they are.
      int needed = group.holdings().size() - group.policy().getNumParityUnits();
      cost.crossRack =
          crossRackBytes(group, survivors.subList(0, needed), wanted, targets, Method.DIRECT);
    }
    return cost;
  }

  private List<String> targetRacks(
      Group group, List<Holding> survivors, String lostRack, Repairer repairer) {
    int lost = group.holdings().size() - survivors.size();
    Map<String, Integer> before = group.blocksByRack();
    Map<String, Integer> left = new HashMap<>();
    survivors.forEach(block -> left.merge(block.rack(), 1, Integer::sum));
    ToIntFunction<String> spareNodes =
        rack ->
            rack.equals(lostRack) ? 0 : nodes.inService(rack).size() - before.getOrDefault(rack, 0);
    List<String> candidates = candidates(group, survivors, before.keySet());
    if (repairer == Repairer.HADOOP) {
      return nodes.placement().emptiestRacks(left, lost, candidates, spareNodes);
    }
    List<String> targets =
        new ArrayList<>(
            group.isShort()
                ? nodes.placement().emptiestRacks(left, lost, candidates, spareNodes)
                : nodes
                    .placement()
                    .repairRacks(
                        left, lost, candidates, spareNodes, repairer == Repairer.REGROUPED));
    targets.sort(Comparator.comparingInt(rack -> -left.getOrDefault(rack, 0)));
    return targets;
  }

  /**
   * The group's racks, and as many others as a repair could use, since those are all alike. Among
   * equals, Hadoop tries the racks of its first two sources, and then draws lots.
   */
  private List<String> candidates(Group group, List<Holding> survivors, Set<String> held) {
    List<String> candidates = new ArrayList<>(held);
    int most = held.size() + group.policy().getNumParityUnits();
    for (int i = 0; i < racks.size() && candidates.size() < most; i++) {
      if (!held.contains(racks.get(i))) {
        candidates.add(racks.get(i));
      }
    }
    Collections.shuffle(candidates, new Random(group.id() * 0x9e3779b97f4a7c15L));
    for (int source = Math.min(2, survivors.size()) - 1; source >= 0; source--) {
      candidates.remove(survivors.get(source).rack());
      candidates.add(0, survivors.get(source).rack());
    }
    return candidates;
  }

  /** Where a block ends it turns into zeros, and a cheaper plan takes over. */
  private long crossRackBytes(
      Group group, List<Holding> sources, List<Holding> wanted, List<String> targets, Method method)
      throws UnrecoverableException {
    int absent =
        group.policy().getNumDataUnits()
            + group.policy().getNumParityUnits()
            - group.holdings().size();
    double bytes = 0;
    for (long start = 0, end; ; start = end) {
      end = Long.MAX_VALUE;
      List<String> targetRacks = new ArrayList<>();
      for (int i = 0; i < wanted.size(); i++) {
        if (wanted.get(i).bytes > start) {
          targetRacks.add(targets.get(i));
        }
      }
      if (targetRacks.isEmpty()) {
        return Math.round(bytes);
      }
      int zeros = absent;
      List<String> helperRacks = new ArrayList<>();
      for (Holding block : group.holdings()) {
        boolean isSource = sources.contains(block);
        if (block.bytes > start) {
          end = Math.min(end, block.bytes);
          if (isSource) {
            helperRacks.add(block.rack());
          }
        } else if (isSource || method != Method.DIRECT) {
          // Hadoop makes no use of the zeros of a block that is not among its sources.
          zeros++;
        }
      }
      RepairShape shape = new RepairShape(group.policy(), zeros, helperRacks, targetRacks, method);
      bytes += crossRackBlocks(shape) * (end - start);
    }
  }

  private double crossRackBlocks(RepairShape shape) throws UnrecoverableException {
    Double blocks = blocksByShape.get(shape);
    if (blocks == null) {
      if (blocksByShape.size() == MAX_SHAPES) {
        blocksByShape.clear();
      }
      blocks = shape.crossRackBlocks();
      blocksByShape.put(shape, blocks);
    }
    return blocks;
  }
}

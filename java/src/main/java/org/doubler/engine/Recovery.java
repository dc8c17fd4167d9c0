package org.doubler.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.doubler.model.Place;
import org.doubler.model.Plan;

/** The plans that put lost blocks back in their racks, for a stripe that lies as it is meant to. */
public final class Recovery {
  private final Code code;
  private final List<Plan> plans;

  private Recovery(Code code, List<Plan> plans) {
    this.code = code;
    this.plans = Collections.unmodifiableList(plans);
  }

  /** Rebuilds {@code wanted}, which are some or all of the {@code lost} blocks. */
  public static Recovery of(
      Code code, Collection<Integer> lost, Collection<Integer> wanted, Method method)
      throws UnrecoverableException {
    List<Place> places = code.placesWithout(lost);
    List<Plan> plans = new ArrayList<>();
    for (int[] blocks : share(code, places, wanted, method)) {
      plans.add(code.plan(places, blocks, code.homeOf(blocks[0]).rack(), 0, method));
    }
    return new Recovery(code, plans);
  }

  private static List<int[]> share(
      Code code, List<Place> places, Collection<Integer> wanted, Method method)
      throws UnrecoverableException {
    if (wanted.isEmpty()) {
      return Collections.emptyList();
    }
    // As in Hadoop, a direct repair has one decoder however many blocks are lost.
    if (method == Method.DIRECT || wanted.size() == 1) {
      return Collections.singletonList(wanted.stream().mapToInt(block -> block).toArray());
    }
    Map<Integer, Place> targets = new LinkedHashMap<>();
    wanted.forEach(block -> targets.put(block, code.homeOf(block)));
    return code.shareAmong(places, targets);
  }

  public Code code() {
    return code;
  }

  /** Each plan's target takes the place of its first wanted block, and sends the others on. */
  public List<Plan> plans() {
    return plans;
  }

  /** Blocks sent between racks, counting those that targets send on. */
  public double crossRackBlocks() {
    return plans.stream().mapToDouble(plan -> plan.crossRackBlocks() + sentOn(plan, true)).sum();
  }

  /** Blocks sent between nodes of one rack, counting those that targets send on. */
  public double inRackBlocks() {
    return plans.stream().mapToDouble(plan -> plan.inRackBlocks() + sentOn(plan, false)).sum();
  }

  /** Blocks read from disk. */
  public double diskBlocks() {
    return plans.stream().mapToDouble(Plan::diskBlocks).sum();
  }

  private long sentOn(Plan plan, boolean acrossRacks) {
    int targetRack = code.rackOf(plan.wanted()[0]);
    return Arrays.stream(plan.wanted())
        .skip(1)
        .filter(block -> (code.rackOf(block) != targetRack) == acrossRacks)
        .count();
  }
}

package org.doubler.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.doubler.model.Place;
import org.doubler.model.Plan;

/** The plans that rebuild some lost blocks of one stripe. */
public final class Recovery {
  private final Code code;
  private final Map<Integer, Place> targets;
  private final List<Plan> plans;

  private Recovery(Code code, Map<Integer, Place> targets, List<Plan> plans) {
    this.code = code;
    this.targets = targets;
    this.plans = Collections.unmodifiableList(plans);
  }

  /**
   * Puts {@code wanted}, some or all of the {@code lost} blocks, back in the racks that the code
   * gives them.
   */
  public static Recovery of(
      Code code, Collection<Integer> lost, Collection<Integer> wanted, Method method)
      throws UnrecoverableException {
    Map<Integer, Place> targets = new LinkedHashMap<>();
    wanted.forEach(block -> targets.put(block, code.homeOf(block)));
    return to(targets, code, code.placesWithout(lost), method);
  }

  /**
   * Rebuilds blocks of a stripe that lies in any way.
   *
   * @param targets where each wanted block is to go; a direct repair decodes at the first
   */
  public static Recovery to(
      Map<Integer, Place> targets, Code code, List<Place> places, Method method)
      throws UnrecoverableException {
    List<Plan> plans = new ArrayList<>();
    for (int[] blocks : share(code, places, targets, method)) {
      plans.add(code.plan(places, blocks, targets.get(blocks[0]).rack(), 0, method));
    }
    return new Recovery(code, new HashMap<>(targets), plans);
  }

  private static List<int[]> share(
      Code code, List<Place> places, Map<Integer, Place> targets, Method method)
      throws UnrecoverableException {
    if (targets.isEmpty()) {
      return Collections.emptyList();
    }
    // As in Hadoop, a direct repair has one decoder however many blocks are lost.
    if (method == Method.DIRECT || targets.size() == 1) {
      return Collections.singletonList(
          targets.keySet().stream().mapToInt(block -> block).toArray());
    }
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
    String targetRack = targets.get(plan.wanted()[0]).rack();
    return Arrays.stream(plan.wanted())
        .skip(1)
        .filter(block -> targets.get(block).rack().equals(targetRack) != acrossRacks)
        .count();
  }
}

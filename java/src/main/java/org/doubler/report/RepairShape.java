package org.doubler.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.engine.Recovery;
import org.doubler.engine.UnrecoverableException;
import org.doubler.model.Place;

/**
 * All that the traffic of a repair depends on. Hadoop's codes rebuild any block from any {@code k}
 * others, so it does not matter which blocks a rack has, or which rack it is, but only how many.
 */
final class RepairShape {
  private static final int RADIX = 256;

  private final int n;
  private final int k;
  private final int zeros;
  private final Method method;

  /** Each rack's targets and helpers, as two digits. The first target's rack comes first. */
  private final int[] racks;

  /**
   * Describes the repair of one range of a group's blocks.
   *
   * @param zeros the data blocks that have ended before the range
   */
  RepairShape(
      ErasureCodingPolicy policy,
      int zeros,
      List<String> helperRacks,
      List<String> targetRacks,
      Method method) {
    k = policy.getNumDataUnits();
    n = k + policy.getNumParityUnits();
    this.zeros = zeros;
    this.method = method;
    Map<String, Integer> digits = new LinkedHashMap<>();
    targetRacks.forEach(rack -> digits.merge(rack, RADIX, Integer::sum));
    helperRacks.forEach(rack -> digits.merge(rack, 1, Integer::sum));
    racks = new int[digits.size()];
    int next = 0;
    for (int rack : digits.values()) {
      racks[next++] = rack;
    }
    Arrays.sort(racks, 1, racks.length);
  }

  /** Has the engine plan one repair of this shape. XOR and rs-legacy count as RS does. */
  double crossRackBlocks() throws UnrecoverableException {
    List<Place> places = new ArrayList<>(Collections.nCopies(zeros, Place.ZERO));
    Map<Integer, Place> targets = new LinkedHashMap<>();
    for (int rack = 0; rack < racks.length; rack++) {
      Place place = Place.held(Integer.toString(rack), true);
      places.addAll(Collections.nCopies(racks[rack] % RADIX, place));
      for (int target = 0; target < racks[rack] / RADIX; target++) {
        targets.put(places.size(), place);
        places.add(Place.LOST);
      }
    }
    places.addAll(Collections.nCopies(n - places.size(), Place.LOST));
    Code code = Code.named("RS(" + n + "," + k + "," + n + ")");
    return Recovery.to(targets, code, places, method).crossRackBlocks();
  }

  @Override
  public boolean equals(Object other) {
    if (!(other instanceof RepairShape)) {
      return false;
    }
    RepairShape that = (RepairShape) other;
    return n == that.n
        && k == that.k
        && zeros == that.zeros
        && method == that.method
        && Arrays.equals(racks, that.racks);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(new int[] {n, k, zeros, method.hashCode(), Arrays.hashCode(racks)});
  }
}

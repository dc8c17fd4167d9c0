package org.doubler.lab;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;

/** Bytes that taps carried, in both directions, with every header and checksum. */
public final class Traffic {
  /** By sender, then by receiver. */
  private final Map<Host, Map<Host, Long>> bytes = new HashMap<>();

  Traffic() {}

  void add(Host from, Host to, long count) {
    bytes.computeIfAbsent(from, unused -> new HashMap<>()).merge(to, count, Long::sum);
  }

  public Traffic since(Traffic earlier) {
    Traffic difference = new Traffic();
    difference.addAll(this, 1);
    difference.addAll(earlier, -1);
    return difference;
  }

  void addAll(Traffic other, int sign) {
    other.bytes.forEach((from, row) -> row.forEach((to, count) -> add(from, to, sign * count)));
  }

  /** The bytes whose sender and receiver pass {@code filter}. */
  public long bytes(BiPredicate<Host, Host> filter) {
    long sum = 0;
    for (Map.Entry<Host, Map<Host, Long>> row : bytes.entrySet()) {
      for (Map.Entry<Host, Long> cell : row.getValue().entrySet()) {
        sum += filter.test(row.getKey(), cell.getKey()) ? cell.getValue() : 0;
      }
    }
    return sum;
  }

  public long totalBytes() {
    return bytes((from, to) -> true);
  }

  public long crossRackBytes() {
    return bytes((from, to) -> from.rack() != to.rack());
  }

  public long inRackBytes() {
    return bytes((from, to) -> from.rack() == to.rack() && !from.equals(to));
  }

  @Override
  public String toString() {
    return crossRackBytes() + " bytes across racks and " + inRackBytes() + " within them";
  }
}

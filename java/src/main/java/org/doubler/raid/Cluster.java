package org.doubler.raid;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The live nodes at one moment. It is immutable. */
public final class Cluster {
  private final Map<String, Node> byId = new HashMap<>();
  private final Map<String, List<Node>> keepersByRack = new TreeMap<>();
  private final List<Node> keepers = new ArrayList<>();

  public Cluster(Collection<Node> nodes) {
    for (Node node : nodes) {
      byId.put(node.id(), node);
      if (node.canKeep()) {
        keepers.add(node);
        keepersByRack.computeIfAbsent(node.rack(), rack -> new ArrayList<>()).add(node);
      }
    }
  }

  public Optional<Node> node(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  public Collection<Node> nodes() {
    return Collections.unmodifiableCollection(byId.values());
  }

  /** The nodes that {@linkplain Node#canKeep can keep} members. */
  public List<Node> keepers() {
    return Collections.unmodifiableList(keepers);
  }

  public List<Node> keepersIn(String rack) {
    return Collections.unmodifiableList(keepersByRack.getOrDefault(rack, Collections.emptyList()));
  }

  /** The racks with at least so many keepers. */
  public List<String> racksWith(int count) {
    return keepersByRack.keySet().stream()
        .filter(rack -> keepersByRack.get(rack).size() >= count)
        .collect(toList());
  }

  /** Why no stripe of {@code code} can be laid out here, if none can. */
  public Optional<String> whyNot(CodeName code) {
    int racks = racksWith(code.rackSize()).size();
    if (racks >= code.racks()) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            "%s needs %d racks that each have %d or more DataNodes with agents, and the cluster has %d",
            code, code.racks(), code.rackSize(), racks));
  }

  /** An order that looks random, and that the coming and going of other things leaves alone. */
  public static <T> Comparator<T> lottery(long ticket) {
    return Comparator.comparingLong(thing -> mix(mix(ticket) ^ thing.hashCode()));
  }

  private static long mix(long value) {
    long mixed = (value ^ (value >>> 32)) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 29)) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 32);
  }
}

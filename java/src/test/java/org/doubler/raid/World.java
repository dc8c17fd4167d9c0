package org.doubler.raid;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.raid.Decision.Seat;

/** One sealed stripe on a make-believe cluster, which does at once what a decision says. */
final class World {
  final CodeName code;
  final Map<String, Node> all = new TreeMap<>();
  final Set<String> dead = new HashSet<>();
  final Map<Integer, Set<String>> replicas = new TreeMap<>();
  final Map<Integer, Set<String>> links = new TreeMap<>();
  final Set<Integer> deleted = new HashSet<>();
  final Set<Integer> replicated = new HashSet<>();
  StorageType storageType = StorageType.DISK;
  int transfers;

  /**
   * Node "r2n0" is the first of rack "/r2". The stripe lies on the first nodes of the first racks.
   */
  World(String codeName, int racks, int nodesEach) {
    code = CodeName.parse(codeName);
    for (int rack = 0; rack < racks; rack++) {
      for (int number = 0; number < nodesEach; number++) {
        String id = "r" + rack + "n" + number;
        all.put(id, new Node(id, "/r" + rack, Node.Standing.SERVING, Long.MAX_VALUE));
      }
    }
    for (int index = 0; index < code.n(); index++) {
      String id = "r" + code.rackOf(index) + "n" + index % code.rackSize();
      replicas.put(index, new TreeSet<>(Collections.singleton(id)));
      links.put(index, new TreeSet<>(Collections.singleton(id)));
    }
  }

  void set(String id, Node.Standing standing) {
    all.put(id, new Node(id, all.get(id).rack(), standing, Long.MAX_VALUE));
  }

  void setOnlyDisk(String id, StorageType type, long freeBytes) {
    Map<StorageType, Long> room = Collections.singletonMap(type, freeBytes);
    all.put(id, new Node(id, all.get(id).rack(), Node.Standing.SERVING, room));
  }

  Cluster cluster() {
    return new Cluster(
        all.values().stream().filter(node -> !dead.contains(node.id())).collect(toList()));
  }

  StripeView view() {
    StripeView view = new StripeView(7, code, StripeView.Phase.SEALED);
    for (int index : links.keySet()) {
      Slot slot = new Slot(index, new Block(index, 100, 1));
      boolean live = !deleted.contains(index);
      slot.use = live ? Slot.Use.STEERED : Slot.Use.DEAD;
      slot.storageType = storageType;
      slot.wantsStripe = live && !replicated.contains(index);
      slot.needsStripe = slot.wantsStripe && index < code.k();
      alive(links.get(index)).forEach(slot.links::add);
      alive(live ? replicas.get(index) : Collections.emptySet()).forEach(slot.replicas::add);
      view.members.add(slot);
    }
    return view;
  }

  private Stream<Node> alive(Set<String> ids) {
    return ids.stream().filter(id -> !dead.contains(id)).map(all::get);
  }

  Decision decide() {
    return StripeLife.next(view(), cluster(), Cluster.lottery(1));
  }

  /** Does the work that {@code succeeds}, and tells whether there was any to do. */
  boolean obey(Decision decision, BooleanSupplier succeeds) {
    StripeView before = view();
    decision.surplus.forEach(seat -> links.get(seat.slot.index).remove(seat.node.id()));
    for (Seat seat : decision.work) {
      int index = seat.slot.index;
      assertTrue(before.canGive(index), "asked for a member that cannot be had");
      if (succeeds.getAsBoolean()) {
        transfers += seat.slot.effortAt(seat.node) == Slot.Effort.TRANSFER ? 1 : 0;
        links.get(index).add(seat.node.id());
        if (seat.slot.goesWithReplica()) {
          replicas.get(index).removeIf(id -> !dead.contains(id));
          replicas.get(index).add(seat.node.id());
        }
      }
    }
    return !decision.work.isEmpty() || !decision.surplus.isEmpty();
  }

  /** Obeys until nothing is left to do, and gives the last decision. */
  Decision settle() {
    for (int steps = 0; steps < 4 * code.n(); steps++) {
      Decision decision = decide();
      if (!obey(decision, () -> true)) {
        return decision;
      }
    }
    throw new AssertionError("the stripe never comes to rest: " + links);
  }

  /** The one live node with the member's link. */
  String holder(int index) {
    List<Node> nodes = alive(links.get(index)).collect(toList());
    assertEquals(1, nodes.size(), "links of member " + index);
    return nodes.get(0).id();
  }

  /** Judged apart from the code under test: distinct nodes, and each group alone in one rack. */
  void assertWellPlaced() {
    Set<String> nodes = new HashSet<>();
    Map<String, Integer> groupOfRack = new HashMap<>();
    for (int index : links.keySet()) {
      String id = holder(index);
      assertTrue(nodes.add(id), "two members on " + id);
      assertEquals(
          code.rackOf(index),
          groupOfRack.computeIfAbsent(all.get(id).rack(), any -> code.rackOf(index)));
      assertTrue(deleted.contains(index) || replicas.get(index).contains(id));
    }
    assertEquals(links.keySet().stream().map(code::rackOf).distinct().count(), groupOfRack.size());
  }
}

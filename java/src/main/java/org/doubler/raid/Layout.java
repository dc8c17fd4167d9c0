package org.doubler.raid;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;

/** The indexes and nodes for a new stripe, chosen so that the fewest blocks must move. */
public final class Layout {
  private final CodeName code;
  private final int[] indexOfPiece;
  private final Node[] nodes;

  private Layout(CodeName code, int pieces) {
    this.code = code;
    indexOfPiece = new int[pieces];
    nodes = new Node[code.n()];
    Arrays.fill(indexOfPiece, -1);
  }

  /**
   * Lays out one stripe.
   *
   * @param pieces at most {@code k}, each with its replicas and its storage type
   * @param blockBytes the room that a node must have
   * @return nothing if too few racks have enough nodes that can take work now
   */
  public static Optional<Layout> choose(
      CodeName code,
      List<Slot> pieces,
      StorageType parityType,
      long blockBytes,
      Cluster cluster,
      Random random) {
    // A rack comes early in proportion to its nodes, and so gets its share of the blocks.
    List<Node> able =
        cluster.keepers().stream().filter(n -> n.canTake(blockBytes)).collect(toList());
    Collections.shuffle(able, random);
    Map<String, List<Node>> byRack =
        able.stream().collect(groupingBy(Node::rack, LinkedHashMap::new, toList()));
    byRack.values().removeIf(rack -> rack.size() < code.rackSize());
    if (byRack.size() < code.racks()) {
      return Optional.empty();
    }
    List<List<Node>> usable = new ArrayList<>();
    for (Slot piece : pieces) {
      List<Node> nodes = new ArrayList<>(piece.replicas);
      nodes.removeIf(node -> !node.canTake(blockBytes) || !byRack.containsKey(node.rack()));
      Collections.shuffle(nodes, random);
      usable.add(nodes);
    }
    Predicate<Node> suitsParity = node -> node.hasRoomOn(parityType, blockBytes);
    Predicate<Node> suitsData = node -> pieces.stream().allMatch(piece -> piece.suits(node));
    Matching best = bestRacks(code, usable, firstRacks(code, byRack, suitsData, suitsParity));
    Layout layout = new Layout(code, pieces.size());
    layout.fill(best, pieces, suitsParity, byRack);
    return Optional.of(layout);
  }

  /** All racks. The first are those of the code's racks, and have the right disks if any do. */
  private static List<String> firstRacks(
      CodeName code,
      Map<String, List<Node>> byRack,
      Predicate<Node> suitsData,
      Predicate<Node> suitsParity) {
    List<String> racks = new ArrayList<>();
    List<String> others = new ArrayList<>(byRack.keySet());
    for (int group = 0; group < code.racks(); group++) {
      Predicate<Node> suits = group <= code.rackOf(code.k() - 1) ? suitsData : suitsParity;
      racks.add(
          take(others, rack -> byRack.get(rack).stream().filter(suits).count() >= code.rackSize()));
    }
    racks.addAll(others);
    return racks;
  }

  /** Removes the first that is preferred, or else the first. */
  private static <T> T take(List<T> from, Predicate<T> preferred) {
    T taken = from.stream().filter(preferred).findFirst().orElse(from.get(0));
    from.remove(taken);
    return taken;
  }

  /** Swaps one rack for another for as long as that lets more pieces stay where they are. */
  private static Matching bestRacks(CodeName code, List<List<Node>> replicas, List<String> racks) {
    Set<String> withReplicas =
        replicas.stream().flatMap(List::stream).map(Node::rack).collect(toSet());
    Matching best = new Matching(code, replicas, racks);
    for (boolean improved = true; improved && best.size() < replicas.size(); ) {
      improved = false;
      for (int group = 0; group <= code.rackOf(code.k() - 1); group++) {
        for (int other = 0; other < racks.size(); other++) {
          if (other != group && withReplicas.contains(racks.get(other))) {
            Collections.swap(racks, group, other);
            Matching tried = new Matching(code, replicas, racks);
            if (tried.size() > best.size()) {
              best = tried;
              improved = true;
            } else {
              Collections.swap(racks, group, other);
            }
          }
        }
      }
    }
    return best;
  }

  private void fill(
      Matching matching,
      List<Slot> pieces,
      Predicate<Node> suitsParity,
      Map<String, List<Node>> free) {
    List<String> racks = matching.racks();
    for (int piece = 0; piece < indexOfPiece.length; piece++) {
      Node stays = matching.nodeOf(piece);
      if (stays != null) {
        indexOfPiece[piece] = freeIndex(racks, stays.rack()::equals).getAsInt();
        nodes[indexOfPiece[piece]] = stays;
        free.get(stays.rack()).remove(stays);
      }
    }
    for (int piece = 0; piece < indexOfPiece.length; piece++) {
      if (indexOfPiece[piece] < 0) {
        Set<String> near = pieces.get(piece).replicas.stream().map(Node::rack).collect(toSet());
        int index =
            freeIndex(racks, near::contains)
                .orElseGet(() -> freeIndex(racks, any -> true).getAsInt());
        indexOfPiece[piece] = index;
        nodes[index] = take(free.get(racks.get(code.rackOf(index))), pieces.get(piece)::suits);
      }
    }
    for (int index = code.k(); index < code.n(); index++) {
      nodes[index] = take(free.get(racks.get(code.rackOf(index))), suitsParity);
    }
  }

  private OptionalInt freeIndex(List<String> racks, Predicate<String> inRack) {
    return IntStream.range(0, code.k())
        .filter(index -> nodes[index] == null && inRack.test(racks.get(code.rackOf(index))))
        .findFirst();
  }

  public int indexOf(int piece) {
    return indexOfPiece[piece];
  }

  /** Null at a data index that no piece has. */
  public Node nodeAt(int index) {
    return nodes[index];
  }

  /**
   * Where a new file should have one replica of a block, so that its stripe will need no move. It
   * depends on nothing but the cluster's members, so the blocks of one stripe agree.
   */
  public static Optional<Node> intendedFor(CodeName code, long fileId, int block, Cluster cluster) {
    long ticket = fileId * 1_000_003 + block / code.k();
    int index = block % code.k();
    List<String> racks = cluster.racksWith(code.rackSize());
    if (racks.size() < code.racks()) {
      return Optional.empty();
    }
    racks.sort(Cluster.lottery(ticket));
    return cluster.keepersIn(racks.get(code.rackOf(index))).stream()
        .sorted(Cluster.lottery(ticket))
        .skip(index % code.rackSize())
        .findFirst();
  }
}

package org.doubler.raid;

import static org.apache.hadoop.fs.StorageType.DISK;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutTest {
  private static Cluster cluster(int racks, int nodesEach) {
    return new World("RS(2,1,2)", racks, nodesEach).cluster();
  }

  static List<Slot> pieces(List<List<Node>> replicas, StorageType type) {
    List<Slot> pieces = new ArrayList<>();
    for (List<Node> nodes : replicas) {
      Slot piece = new Slot(0, new Block(pieces.size(), 1, 1));
      piece.storageType = type;
      piece.replicas.addAll(nodes);
      pieces.add(piece);
    }
    return pieces;
  }

  /** How many pieces must move. */
  private static int check(
      CodeName code, List<List<Node>> replicas, Cluster cluster, Random random) {
    Layout layout = Layout.choose(code, pieces(replicas, DISK), DISK, 1, cluster, random).get();
    Set<Integer> indexes = new TreeSet<>();
    int moves = 0;
    for (int piece = 0; piece < replicas.size(); piece++) {
      int index = layout.indexOf(piece);
      assertTrue(index < code.k() && indexes.add(index));
      moves += replicas.get(piece).contains(layout.nodeAt(index)) ? 0 : 1;
    }
    IntStream.range(code.k(), code.n()).forEach(indexes::add);
    assertEquals(indexes.size(), indexes.stream().map(layout::nodeAt).distinct().count());
    for (int one : indexes) {
      for (int other : indexes) {
        assertEquals(
            code.rackOf(one) == code.rackOf(other),
            layout.nodeAt(one).rack().equals(layout.nodeAt(other).rack()));
      }
    }
    return moves;
  }

  private static List<Node> anyOf(Cluster cluster, int count, Random random) {
    List<Node> nodes = new ArrayList<>(cluster.keepers());
    Collections.shuffle(nodes, random);
    return new ArrayList<>(nodes.subList(0, count));
  }

  @ParameterizedTest
  @CsvSource({"'DRC(9,6,3)',3,4", "'DRC(9,5,3)',20,8", "'DRC(12,8,4)',7,5", "'RS(9,6,9)',12,2"})
  void anyPiecesGetALayoutAndThoseWrittenWhereIntendedHardlyMove(
      String name, int racks, int nodesEach) {
    CodeName code = CodeName.parse(name);
    Cluster cluster = cluster(racks, nodesEach);
    Random random = new Random(1);
    int intendedMoves = 0;
    for (int file = 0; file < 200; file++) {
      List<List<Node>> replicas = new ArrayList<>();
      for (int block = 0; block < code.k(); block++) {
        replicas.add(anyOf(cluster, 2, random));
      }
      check(code, replicas.subList(0, 1 + random.nextInt(code.k())), cluster, random);
      for (int block = 0; block < code.k(); block++) {
        replicas.get(block).add(Layout.intendedFor(code, file, block, cluster).get());
      }
      intendedMoves += check(code, replicas, cluster, random);
    }
    assertTrue(intendedMoves <= 200 * code.k() / 50, intendedMoves + " moves");
  }

  @Test
  void aMatchingIsTheLargestThereIs() {
    CodeName code = CodeName.parse("DRC(9,5,3)");
    Cluster cluster = cluster(3, 4);
    Random random = new Random(2);
    for (int round = 0; round < 500; round++) {
      List<List<Node>> replicas = new ArrayList<>();
      for (int block = 0; block < 5; block++) {
        replicas.add(anyOf(cluster, 1 + random.nextInt(3), random));
      }
      assertEquals(
          largest(replicas, 0, new ArrayList<>()),
          new Matching(code, replicas, Arrays.asList("/r0", "/r1", "/r2")).size());
    }
  }

  /** By trying everything, with room for three in the first rack and two in the second. */
  private static int largest(List<List<Node>> replicas, int piece, List<Node> taken) {
    if (piece == replicas.size()) {
      return taken.size();
    }
    int best = largest(replicas, piece + 1, taken);
    for (Node node : replicas.get(piece)) {
      int room = node.rack().equals("/r0") ? 3 : node.rack().equals("/r1") ? 2 : 0;
      if (!taken.contains(node)
          && taken.stream().filter(n -> n.rack().equals(node.rack())).count() < room) {
        taken.add(node);
        best = Math.max(best, largest(replicas, piece + 1, taken));
        taken.remove(node);
      }
    }
    return best;
  }

  @Test
  void tooFewRacksAreRefusedWithTheNumbers() {
    CodeName code = CodeName.parse("DRC(12,8,4)");
    Cluster cluster = cluster(3, 9);
    assertFalse(
        Layout.choose(code, Collections.emptyList(), DISK, 1, cluster, new Random(1)).isPresent());
    assertEquals(
        Optional.of(
            "DRC(12,8,4) needs 4 racks that each have 3 or more DataNodes with agents, and the cluster has 3"),
        cluster.whyNot(code));
  }
}

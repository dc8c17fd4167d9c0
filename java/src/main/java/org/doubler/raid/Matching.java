package org.doubler.raid;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The most pieces that can stay on a node that has them already, given the stripe's racks: one to a
 * node, and no more to a rack than it has data indexes. It grows by augmenting paths.
 */
final class Matching {
  private final CodeName code;
  private final List<List<Node>> replicas;
  private final List<String> racks;
  private final Map<Node, Integer> pieceOn = new LinkedHashMap<>();
  private final Set<Object> tried = new HashSet<>();

  /** The first of {@code racks} are the stripe's, in the code's order. */
  Matching(CodeName code, List<List<Node>> replicas, List<String> racks) {
    this.code = code;
    this.replicas = replicas;
    this.racks = new ArrayList<>(racks.subList(0, code.racks()));
    for (int piece = 0; piece < replicas.size(); piece++) {
      tried.clear();
      place(piece);
    }
  }

  private boolean place(int piece) {
    for (Node node : replicas.get(piece)) {
      if (tried.add(node)
          && (pieceOn.containsKey(node) ? place(pieceOn.get(node)) : makeRoom(node.rack()))) {
        pieceOn.put(node, piece);
        return true;
      }
    }
    return false;
  }

  private boolean makeRoom(String rack) {
    int group = racks.indexOf(rack);
    int room = group < 0 ? 0 : Math.min(code.rackSize(), code.k() - group * code.rackSize());
    List<Node> taken =
        pieceOn.keySet().stream().filter(n -> n.rack().equals(rack)).collect(toList());
    if (taken.size() < room) {
      return true;
    }
    if (tried.add(rack)) {
      for (Node node : taken) {
        if (tried.add(node) && place(pieceOn.get(node))) {
          pieceOn.remove(node);
          return true;
        }
      }
    }
    return false;
  }

  int size() {
    return pieceOn.size();
  }

  List<String> racks() {
    return racks;
  }

  /** Null for a piece that must move. */
  Node nodeOf(int piece) {
    return pieceOn.keySet().stream()
        .filter(node -> pieceOn.get(node) == piece)
        .findFirst()
        .orElse(null);
  }
}

package org.doubler.lab;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.doubler.raid.StripeRecord;

/** One sealed stripe of the RAID layout, at the moment it was looked at. */
public final class RaidStripe {
  private final long id;
  private final String path;
  private final StripeRecord record;
  private final List<StripeMember> members;

  RaidStripe(long id, String path, StripeRecord record, List<StripeMember> members) {
    this.id = id;
    this.path = path;
    this.record = record;
    this.members = Collections.unmodifiableList(members);
  }

  public long id() {
    return id;
  }

  /** That of its parity file. */
  public String path() {
    return path;
  }

  public StripeRecord record() {
    return record;
  }

  /** Such as {@code DRC(9,6,3)}. */
  public String code() {
    return record.code().toString();
  }

  /** In order of index. A short stripe lacks some data indexes. */
  public List<StripeMember> members() {
    return members;
  }

  public List<StripeMember> data() {
    return members.subList(0, record.data().size());
  }

  public List<StripeMember> parity() {
    return members.subList(record.data().size(), members.size());
  }

  public StripeMember member(int index) {
    return members.stream()
        .filter(member -> member.index() == index)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(this + " has no member " + index));
  }

  public Optional<StripeMember> memberOn(Node node) {
    return members.stream().filter(member -> member.replicaNodes().contains(node)).findFirst();
  }

  /** The node of each member's one replica. */
  public List<Node> nodes() {
    return members.stream().map(StripeMember::node).collect(toList());
  }

  /** Names a live member that has no good replica with a link on a running node. */
  public Optional<String> damage() throws IOException {
    for (StripeMember member : members) {
      if (member.isLive() && !member.holder().isPresent()) {
        return Optional.of(this + " has no linked replica of " + member);
      }
    }
    return Optional.empty();
  }

  /**
   * Why the linked replicas do not lie as the code intends: each on a node of its own, and each of
   * the code's racks in a rack of its own.
   */
  public Optional<String> misplacement() throws IOException {
    Set<Node> taken = new HashSet<>();
    Map<Integer, Integer> realRacks = new HashMap<>();
    Map<Integer, Integer> codeRacks = new HashMap<>();
    int rackSize = record.code().n() / record.code().racks();
    for (StripeMember member : members) {
      Node node = member.holder().orElse(null);
      if (node == null) {
        continue;
      }
      if (!taken.add(node)) {
        return Optional.of(this + " has two members on " + node);
      }
      int codeRack = member.index() / rackSize;
      if (realRacks.computeIfAbsent(codeRack, unused -> node.rack()) != node.rack()
          || codeRacks.computeIfAbsent(node.rack(), unused -> codeRack) != codeRack) {
        return Optional.of(this + " has its racks mixed: " + members);
      }
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return code() + " stripe " + id;
  }
}

package org.doubler.chaos;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;

/**
 * The replicas of a whole cluster that may be damaged, and how many of them each code can spare.
 */
final class Targets {
  /** Of a replicated block. A file with four replicas may be set to three at any time. */
  private static final int SPARE_REPLICAS = 2;

  enum Kind {
    STRIPED_BLOCK,
    RAID_DATA,
    RAID_PARITY,
    REPLICATED_BLOCK
  }

  /** One replica. */
  static final class Target {
    final Kind kind;
    final Replica replica;

    /** Its block file, and its link if it has one. */
    final List<Path> files = new ArrayList<>();

    /** The losses survived by each group, stripe or block that it is a part of, by name. */
    private final Map<String, Integer> tolerances = new HashMap<>();

    private Target(Kind kind, Replica replica, String whole, int tolerance) {
      this.kind = kind;
      this.replica = replica;
      files.add(replica.blockFile());
      tolerances.put(whole, tolerance);
    }

    /** Not if it has gone, or a stripe that its tolerances know nothing of has linked it. */
    private boolean isAsListed() throws IOException {
      try {
        return Files.getAttribute(files.get(0), "unix:nlink").equals(files.size())
            && Files.isSameFile(files.get(0), files.get(files.size() - 1));
      } catch (NoSuchFileException gone) {
        return false;
      }
    }

    @Override
    public String toString() {
      return replica.block().getLocalBlock()
          + " on "
          + replica.node()
          + ", of "
          + new TreeSet<>(tolerances.keySet());
    }
  }

  private final List<Target> untouched = new ArrayList<>();
  private final Map<String, Integer> losses = new HashMap<>();
  private final int victims;

  Targets(Survey survey, List<Node> victims) {
    this.victims = victims.size();
    for (BlockGroup group : survey.groups) {
      for (Replica replica : group.replicas()) {
        untouched.add(
            new Target(
                Kind.STRIPED_BLOCK,
                replica,
                "group " + group.id(),
                group.policy().getNumParityUnits()));
      }
    }
    survey.census.stripes().forEach(this::addMembers);
    for (FileBlock block : survey.blocksInNoStripe("/")) {
      if (block.replicas().size() == block.replication()) {
        for (Replica replica : block.replicas()) {
          untouched.add(
              new Target(
                  Kind.REPLICATED_BLOCK, replica, block.block().getBlockName(), SPARE_REPLICAS));
        }
      }
    }
    // A victim's replicas count as lost already.
    untouched.removeIf(target -> victims.contains(target.replica.node()));
  }

  private void addMembers(RaidStripe stripe) {
    for (StripeMember member : stripe.members()) {
      List<Replica> replicas =
          member.isLive() ? member.block().replicas() : Collections.emptyList();
      for (Replica replica : replicas) {
        if (member.linkNodes().equals(Collections.singletonList(replica.node()))) {
          Kind kind = stripe.parity().contains(member) ? Kind.RAID_PARITY : Kind.RAID_DATA;
          Target target = new Target(kind, replica, stripe.toString(), stripe.parity().size());
          target.files.add(member.linkFile(replica.node()));
          if (replicas.size() > 1) {
            // The stripe may be retired, on the strength of these replicas.
            target.tolerances.put(replica.block().getBlockName(), SPARE_REPLICAS);
          }
          untouched.add(target);
        }
      }
    }
  }

  /** Takes one that can be spared: of the given kind, if there is such a one. */
  Optional<Target> take(Kind wished, Random random) throws IOException {
    Collections.shuffle(untouched, random);
    untouched.sort(Comparator.comparing(target -> target.kind != wished));
    for (int at = 0; at < untouched.size(); at++) {
      Target target = untouched.get(at);
      if (canSpare(target) && target.isAsListed()) {
        target.tolerances.keySet().forEach(whole -> losses.merge(whole, 1, Integer::sum));
        return Optional.of(untouched.remove(at));
      }
    }
    return Optional.empty();
  }

  private boolean canSpare(Target target) {
    return target.tolerances.entrySet().stream()
        .allMatch(whole -> victims + losses.getOrDefault(whole.getKey(), 0) < whole.getValue());
  }
}

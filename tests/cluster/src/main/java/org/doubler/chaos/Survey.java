package org.doubler.chaos;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Census;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;

/** Both layouts at one moment. Each judgement names the first thing that is wrong, or nothing. */
final class Survey {
  final Census census;
  final List<BlockGroup> groups = new ArrayList<>();

  /** Those of snapshots too. */
  private final List<FileBlock> usersBlocks = new ArrayList<>();

  Survey(Lab lab, Model model) throws IOException {
    census = lab.raid().census();
    for (Zone zone : Zone.values()) {
      if (zone.isStriped()) {
        groups.addAll(lab.groups(zone.folder()));
      }
    }
    model.files().forEach(file -> usersBlocks.addAll(census.blocks(file.path)));
  }

  List<FileBlock> blocksInNoStripe(String path) {
    return inNoStripe(census.blocks(path));
  }

  private List<FileBlock> inNoStripe(List<FileBlock> blocks) {
    Set<ExtendedBlock> members =
        census.stripes().stream().flatMap(Survey::liveData).map(FileBlock::block).collect(toSet());
    return blocks.stream().filter(block -> !members.contains(block.block())).collect(toList());
  }

  private static Stream<FileBlock> liveData(RaidStripe stripe) {
    return stripe.data().stream().filter(StripeMember::isLive).map(StripeMember::block);
  }

  /** A user's file that has a block in a stripe which links this very replica. */
  Optional<String> fileOfStripeLinking(Replica replica) {
    return census.stripes().stream()
        .filter(
            stripe ->
                stripe
                    .record()
                    .memberFor(replica.block().getLocalBlock())
                    .filter(
                        member ->
                            stripe.member(member.index()).linkNodes().contains(replica.node()))
                    .isPresent())
        .flatMap(Survey::liveData)
        .map(FileBlock::file)
        .findFirst();
  }

  /** Whether the NameNode takes the replica for sound. */
  boolean lists(Replica replica) {
    return Stream.concat(
            groups.stream().map(BlockGroup::replicas),
            usersBlocks.stream().map(FileBlock::replicas))
        .flatMap(List::stream)
        .anyMatch(
            other -> other.node().equals(replica.node()) && other.block().equals(replica.block()));
  }

  /** Why something would not survive as many losses as its code or its replication promises. */
  Optional<String> weakness() throws IOException {
    return first(
        census.damage(),
        census.stripes().stream()
            .filter(Survey::isWeak)
            .findFirst()
            .map(stripe -> stripe + " lacks a link, or has two on one node: " + stripe.members()),
        groups.stream()
            .filter(Survey::isWeak)
            .findFirst()
            .map(group -> "a block is missing from " + group));
  }

  /** Deleted members count too, since the others are rebuilt from them. */
  private static boolean isWeak(RaidStripe stripe) {
    Set<Node> holders = new HashSet<>();
    return stripe.members().stream()
        .anyMatch(
            member ->
                member.linkNodes().isEmpty()
                    || !member.linkNodes().stream().allMatch(holders::add));
  }

  private static boolean isWeak(BlockGroup group) {
    int blocks = group.policy().getNumDataUnits() + group.policy().getNumParityUnits();
    Set<Integer> present = group.replicas().stream().map(Replica::index).collect(toSet());
    return IntStream.range(0, blocks)
        .anyMatch(at -> group.blockLength(at) > 0 && !present.contains(at));
  }

  /** No writer asks for one replica, so such a block is DoubleR's doing. */
  Optional<String> exposure() {
    return inNoStripe(usersBlocks).stream()
        .filter(block -> block.replication() == 1)
        .findFirst()
        .map(block -> block + " is at one replica and in no stripe");
  }

  /** A misplaced stripe, or anything that is doubled or left over. */
  Optional<String> untidiness() throws IOException {
    return first(
        census.misplacement(),
        census.litter(),
        groups.stream()
            .filter(group -> !group.isWhole())
            .findFirst()
            .map(group -> "a block is doubled or missing in " + group));
  }

  /** Those that would not survive the loss of their fullest rack. */
  List<BlockGroup> lopsidedGroups() {
    return groups.stream()
        .filter(group -> group.shape().get(0) > group.policy().getNumParityUnits())
        .collect(toList());
  }

  @SafeVarargs
  static Optional<String> first(Optional<String>... obstacles) {
    for (Optional<String> obstacle : obstacles) {
      if (obstacle.isPresent()) {
        return obstacle;
      }
    }
    return Optional.empty();
  }
}

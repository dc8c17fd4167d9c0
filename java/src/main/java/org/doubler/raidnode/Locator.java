package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.doubler.control.Channel;
import org.doubler.control.LocateRequest;
import org.doubler.control.Location;
import org.doubler.control.Refusal;
import org.doubler.raid.Cluster;
import org.doubler.raid.Node;
import org.doubler.raid.Slot;
import org.doubler.wire.Nodes;

/** Tells an agent which stripe a reader's block is in. It runs on the caller's thread. */
final class Locator {
  private static final int TARGETS_IN_A_RACK = 3;

  private final Shared shared;

  Locator(Shared shared) {
    this.shared = shared;
  }

  Optional<Location> locate(LocateRequest request, String askerId) throws IOException {
    Block block = request.block();
    OptionalLong length = shared.namespace.read(() -> lengthNow(block));
    Cluster cluster = shared.agents.cluster();
    DatanodeDescriptor descriptor = shared.agents.descriptor(askerId);
    Node asker = new Node(askerId, Nodes.rackOf(descriptor), Node.Standing.SERVING, 0);
    Optional<Location> found = Optional.empty();
    for (StripeEntry stripe : shared.index.withBlockId(block)) {
      OptionalInt index = StripeIndex.indexOf(stripe, stripe.record(), block);
      if (length.isPresent() && index.isPresent() && stripe.isSealed()) {
        Observation seen = shared.observer.observe(stripe, cluster);
        requireLinksTold(seen);
        long bytes = Math.min(length.getAsLong(), lengthIn(seen, block));
        found =
            Optional.of(
                new Location(
                    shared.maps.mapOf(seen, asker),
                    index.getAsInt(),
                    bytes,
                    asker.rack(),
                    targets(seen, request, cluster)));
        if (seen.view.canGive(index.getAsInt())) {
          break;
        }
      }
    }
    return found;
  }

  /** Only its link shows where a deleted member is, so until then the stripe may look lost. */
  private void requireLinksTold(Observation seen) throws Refusal {
    if (!shared.agents.haveAllBeenHeard()
        && seen.view.data().anyMatch(slot -> slot.use == Slot.Use.DEAD && !slot.hasSource())) {
      throw new Refusal(
          Channel.LATER, "the RaidNode is waiting for DataNodes to report their links");
    }
  }

  /** What a file has of this generation of the block, counting a truncate that is under way. */
  private OptionalLong lengthNow(Block block) {
    BlockInfo stored = shared.namespace.blocks.getStoredBlock(block);
    INodeFile file =
        stored == null || stored.isDeleted()
            ? null
            : shared.namespace.file(stored.getBlockCollectionId());
    if (file == null || stored.getGenerationStamp() != block.getGenerationStamp()) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        Truncation.of(file)
            .map(cut -> cut.prefix)
            .filter(stored::equals)
            .orElse(stored)
            .getNumBytes());
  }

  private static long lengthIn(Observation seen, Block block) {
    return Stream.concat(seen.view.data(), seen.view.prefixes.stream())
        .filter(slot -> Block.matchingIdAndGenStamp(slot.block, block))
        .mapToLong(slot -> slot.block.getNumBytes())
        .findFirst()
        .orElse(0);
  }

  private List<DatanodeInfo> targets(Observation seen, LocateRequest request, Cluster cluster) {
    Set<String> racks = new TreeSet<>(Collections.singleton(request.readerRack()));
    seen.view.members.forEach(
        slot ->
            Stream.concat(slot.links.stream(), slot.replicas.stream())
                .forEach(node -> racks.add(node.rack())));
    List<DatanodeInfo> targets = new ArrayList<>();
    for (String rack : racks) {
      cluster.keepersIn(rack).stream()
          .filter(node -> node.canTake(0))
          .sorted(Cluster.lottery(request.block().getBlockId()))
          .limit(TARGETS_IN_A_RACK)
          .forEach(node -> shared.maps.info(node).ifPresent(targets::add));
    }
    return targets;
  }
}

package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.doubler.control.NewReplica;
import org.doubler.control.Source;
import org.doubler.control.StripeMap;
import org.doubler.raid.Node;
import org.doubler.raid.Slot;

/** Describes stripes and replicas for agents. */
final class StripeMaps {
  private final Namespace namespace;
  private final AgentRoster agents;
  private final Rules rules;

  StripeMaps(Namespace namespace, AgentRoster agents, Rules rules) {
    this.namespace = namespace;
    this.agents = agents;
    this.rules = rules;
  }

  /** Of each member's sources, those that answer come first, and then the nearest to the reader. */
  StripeMap mapOf(Observation seen, Node reader) {
    List<Source> sources = new ArrayList<>();
    int spare = seen.view.spare();
    for (Slot slot : seen.view.members) {
      List<Node> nodes = new ArrayList<>(slot.links);
      // A draft's parity is to be computed from the very links that were checked.
      if (slot.planned == null || !slot.links.contains(slot.planned)) {
        slot.replicas.stream().filter(node -> !slot.links.contains(node)).forEach(nodes::add);
      }
      nodes.sort(
          Comparator.comparing(StripeMaps::isLate)
              .thenComparing(node -> !node.equals(reader))
              .thenComparing(node -> !node.rack().equals(reader.rack())));
      // A late node is probably down, and trying it would cost a timeout.
      boolean onlyLate = !nodes.isEmpty() && isLate(nodes.get(0));
      if (!onlyLate || !seen.stripe.isSealed() || spare-- <= 0) {
        for (Node node : nodes) {
          info(node)
              .ifPresent(
                  info ->
                      sources.add(
                          new Source(slot.index, info, node.standing() != Node.Standing.NO_AGENT)));
        }
      }
    }
    return new StripeMap(
        seen.stripe.id, seen.record, rules.repairOf(seen.record.policy()), sources);
  }

  private static boolean isLate(Node node) {
    return node.standing() == Node.Standing.LATE;
  }

  Optional<DatanodeInfo> info(Node node) {
    return Optional.ofNullable(agents.descriptor(node.id()));
  }

  /** On the kind of disk that the block's file asks for, in place of a replica that it has. */
  NewReplica replicaFor(Slot slot, Node target) throws IOException {
    return namespace.read(
        () -> {
          DatanodeDescriptor node = agents.descriptor(target.id());
          BlockInfo stored = namespace.stored(slot.block);
          if (node == null || stored == null) {
            throw new IOException(slot.block + " or its node has just gone");
          }
          StorageType type = target.storageFor(slot.storageType, slot.block.getNumBytes());
          return new NewReplica(slot.index, slot.block, node, type, replaced(stored, node));
        });
  }

  /** The node that has been silent longest. */
  private String replaced(BlockInfo block, DatanodeDescriptor target) {
    List<DatanodeDescriptor> others = new ArrayList<>();
    namespace
        .blocks
        .getStorages((Block) block)
        .forEach(storage -> others.add(storage.getDatanodeDescriptor()));
    return others.stream()
        .filter(node -> !node.equals(target))
        .min(Comparator.comparingLong(DatanodeDescriptor::getLastUpdateMonotonic))
        .map(DatanodeDescriptor::getDatanodeUuid)
        .orElse("");
  }
}

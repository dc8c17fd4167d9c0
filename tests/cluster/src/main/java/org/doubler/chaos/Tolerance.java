package org.doubler.chaos;

import static java.util.stream.Collectors.toSet;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.doubler.lab.Node;

/** Keeps writers from taking the risks that HDFS and the manual leave to them. */
final class Tolerance {
  private final Damage damage;
  private volatile Set<String> victims = Collections.emptySet();

  Tolerance(Damage damage) {
    this.damage = damage;
  }

  void setVictims(List<Node> nodes) {
    victims = nodes.stream().map(node -> node.host().address()).collect(toSet());
  }

  /**
   * Whether a block may be appended to or truncated. For that time it has no parity, and any one of
   * its replicas may have just become the only one.
   */
  boolean mayRewrite(LocatedBlock block) {
    return !block.isCorrupt()
        && block.getLocations().length > 0
        && safeReplicas(block) == block.getLocations().length
        && !damage.covers(block.getBlock());
  }

  /** Whether a new file outlives the victims. Hadoop accepts a write that reached only those. */
  boolean survives(LocatedBlocks file) {
    ErasureCodingPolicy policy = file.getErasureCodingPolicy();
    for (LocatedBlock block : file.getLocatedBlocks()) {
      long cells = (block.getBlockSize() + Zone.CELL_BYTES - 1) / Zone.CELL_BYTES;
      if (safeReplicas(block) < (policy == null ? 1 : Math.min(cells, policy.getNumDataUnits()))) {
        return false;
      }
    }
    return true;
  }

  private long safeReplicas(LocatedBlock block) {
    return Stream.of(block.getLocations())
        .filter(node -> !victims.contains(node.getIpAddr()))
        .count();
  }
}

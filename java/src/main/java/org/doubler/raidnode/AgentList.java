package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.raid.Cluster;
import org.doubler.raid.Node;

/** Tells readers of some agents, since only the superuser may ask Hadoop for a list of nodes. */
final class AgentList {
  private static final int MAX_AGENTS = 64;

  private final Shared shared;
  private final ParityFiles parityFiles;
  private List<String> published = Collections.emptyList();

  AgentList(Shared shared, ParityFiles parityFiles) {
    this.shared = shared;
    this.parityFiles = parityFiles;
  }

  /** Writes the list if it has changed. */
  void publish() throws IOException {
    List<DatanodeInfo> nodes = new ArrayList<>();
    choose(shared.agents.cluster()).forEach(node -> shared.maps.info(node).ifPresent(nodes::add));
    List<String> entries = nodes.stream().map(AgentList::entryOf).collect(toList());
    if (!entries.isEmpty() && !entries.equals(published)) {
      // First, so that a failure is not repeated at every tick.
      published = entries;
      parityFiles.publishAgents(nodes);
    }
  }

  /** A node keeps its ID when it comes back under another address or name. */
  private static String entryOf(DatanodeInfo node) {
    return String.join(
        " ",
        node.getDatanodeUuid(),
        node.getXferAddr(),
        node.getHostName(),
        node.getNetworkLocation());
  }

  /** Takes the racks in turn, so that no one failure silences all. */
  private static List<Node> choose(Cluster cluster) {
    Map<String, Integer> takenFromRack = new HashMap<>();
    Map<Node, Integer> turns = new LinkedHashMap<>();
    cluster.keepers().stream()
        .sorted(Cluster.lottery(0))
        .forEach(node -> turns.put(node, takenFromRack.merge(node.rack(), 1, Integer::sum)));
    return turns.keySet().stream()
        .sorted(Comparator.comparing(turns::get))
        .limit(MAX_AGENTS)
        .collect(toList());
  }
}

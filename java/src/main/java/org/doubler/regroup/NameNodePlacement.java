package org.doubler.regroup;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.doubler.namenode.PlacementNotice;
import org.doubler.namenode.PlacementNotice.Placement;
import org.doubler.shell.Hdfs;

/** How the NameNodes of one HDFS place groups. Any of them may be the active one tomorrow. */
final class NameNodePlacement {
  private final Map<String, Placement> byAddress = new LinkedHashMap<>();
  private final List<String> silences = new ArrayList<>();

  NameNodePlacement(Hdfs hdfs) {
    for (InetSocketAddress nameNode : hdfs.nameNodes()) {
      String address = nameNode.getHostString() + ":" + nameNode.getPort();
      try {
        Optional<String> answer = hdfs.ask(nameNode, PlacementNotice.IDENTIFIER);
        byAddress.put(address, answer.map(Placement::valueOf).orElse(Placement.HADOOPS));
      } catch (IOException | IllegalArgumentException e) {
        silences.add(
            "cannot ask the NameNode at "
                + address
                + " for its placement policy: "
                + Hdfs.reasonOf(e));
      }
    }
  }

  boolean isAnywhere(Placement placement) {
    return byAddress.containsValue(placement);
  }

  /** Why no block should be moved. */
  Optional<String> objection(Goal goal) {
    if (byAddress.isEmpty()) {
      return Optional.of(silences.get(0));
    }
    return byAddress.entrySet().stream()
        .filter(each -> goal == Goal.GROUPED && each.getValue() != Placement.GROUPING_ON)
        .map(each -> "the NameNode at " + each.getKey() + remedy(each.getValue()))
        .findFirst();
  }

  private static String remedy(Placement placement) {
    return placement == Placement.HADOOPS
        ? " lacks this release's placement policy, and would spread the groups again: set "
            + DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY
            + " and dfs.doubler.striped.grouping, and restart it"
        : " has grouping off, and would spread a group again between two moves: set"
            + " dfs.doubler.striped.grouping to true, and restart it";
  }

  /** What the user should know, although the run can go on. */
  List<String> cautions(Goal goal) {
    List<String> cautions =
        new ArrayList<>(byAddress.isEmpty() ? Collections.emptyList() : silences);
    if (goal == Goal.FLAT && isAnywhere(Placement.GROUPING_ON)) {
      cautions.add("dfs.doubler.striped.grouping is on, so new files are still written grouped");
    }
    return cautions;
  }
}

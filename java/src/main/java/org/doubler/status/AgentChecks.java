package org.doubler.status;

import static java.util.stream.Collectors.toList;
import static org.doubler.status.Diagnoses.counted;
import static org.doubler.status.Diagnosis.Level.ADVICE;
import static org.doubler.status.Diagnosis.Level.PROBLEM;

import java.util.List;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.doubler.status.Diagnosis.Check;
import org.doubler.status.Evidence.Reach;
import org.doubler.status.NodeStatus.Agent;
import org.doubler.status.NodeStatus.State;

/** Sets what each agent has told the RaidNode beside what its port answered. */
final class AgentChecks {
  private final Evidence evidence;
  private final Diagnoses found;

  AgentChecks(Evidence evidence, Diagnoses found) {
    this.evidence = evidence;
    this.found = found;
  }

  void run() {
    checkNodes();
    checkPorts();
    checkAgents();
    checkKernels();
  }

  private void checkNodes() {
    found.add(
        ADVICE,
        Check.NODES,
        "DataNodes are dead.",
        names(node -> node.state == State.DEAD),
        "Start them again, or decommission them.");
    found.add(
        ADVICE,
        Check.NODES,
        "DataNodes have stopped sending heartbeats. Their blocks are not being rebuilt yet.",
        names(node -> node.state == State.SILENT),
        "Start them again, or wait until Hadoop calls them dead. fix rebuilds RAID blocks now.");
  }

  private void checkPorts() {
    for (String reason : new TreeSet<>(evidence.portFailures.values())) {
      found.add(
          PROBLEM,
          Check.PORTS,
          "The data-transfer port cannot be reached from here: " + reason + ".",
          names(node -> reason.equals(evidence.portFailures.get(node.address))),
          "Check that the DataNode runs, that no firewall is between, and that this machine has its"
              + " dfs.data.transfer.protection and dfs.client.use.datanode.hostname.");
    }
    found.add(
        ADVICE,
        Check.PORTS,
        "Ports were not tried, since their SASL needs a block token and no file has one to give.",
        names(node -> reach(node) == Reach.NOT_TRIED),
        "Write any file, and run doctor again.");
    found.add(
        PROBLEM,
        Check.PORTS,
        "The agent reports, but its port hangs up on DoubleR's requests.",
        names(node -> reach(node) == Reach.HANGS_UP && isHeard(node)),
        "Check that nothing but this DataNode answers at that address, and read its log.");
    long answering = names(node -> reach(node) == Reach.ANSWERS).size();
    if (answering > 0) {
      found.otherwiseOk(Check.PORTS, "Answers came from " + counted(answering, "agent") + ".");
    }
  }

  private void checkAgents() {
    found.add(
        PROBLEM,
        Check.AGENTS,
        "DataNodes have no agent. Their blocks are read whole, and Hadoop repairs on them.",
        names(
            node ->
                reach(node) == Reach.HANGS_UP && !isHeard(node) && node.agent != Agent.IMPAIRED),
        "Copy the jar and the library, add org.doubler.datanode.Agent to dfs.datanode.plugins, and"
            + " restart the DataNode.");
    found.add(
        PROBLEM,
        Check.LIBRARY,
        "Agents answer that they have no library.",
        names(node -> reach(node) == Reach.REFUSES && node.agent != Agent.IMPAIRED),
        "Search the DataNode's log for \"DoubleR cannot load\", which gives the reason.");
    found.add(
        PROBLEM,
        Check.AGENTS,
        "No agent calls the RaidNode from these, so they keep no RAID blocks and are not in status.",
        names(
            node ->
                node.agent == Agent.NONE
                    && (reach(node) == Reach.ANSWERS || reach(node) == Reach.NOT_TRIED)),
        "Search the DataNode's log for \"DoubleR\". An agent that is refused says why there.");
    // A snapshot has room for only so many different troubles.
    found.add(
        PROBLEM,
        Check.AGENTS,
        "Agents report that they lack the library or a hook.",
        names(
            node -> node.agent == Agent.IMPAIRED && node.troubles.isEmpty() && reach(node) != null),
        "Search the DataNode's log for \"DoubleR cannot\", which gives the reason.");
    if (evidence.hasRaidNode()) {
      found.add(
          ADVICE,
          Check.AGENTS,
          "Agents have yet to report.",
          names(node -> node.agent == Agent.UNKNOWN && reach(node) == Reach.ANSWERS),
          "Run doctor again in a minute.");
      found.otherwiseOk(
          Check.AGENTS,
          "Reports come from " + counted(names(this::isRunning).size(), "agent") + ".");
    }
  }

  private void checkKernels() {
    TreeSet<String> kernels = new TreeSet<>();
    evidence.cluster.nodes.stream().filter(this::isRunning).forEach(n -> kernels.add(n.kernel));
    kernels.remove("");
    for (String kernel : kernels) {
      List<String> nodes = names(node -> isRunning(node) && node.kernel.equals(kernel));
      if (kernel.equals("scalar")) {
        found.add(
            ADVICE,
            Check.LIBRARY,
            "The library uses no SIMD, and so codes many times slower.",
            nodes,
            "Unset DOUBLER_KERNEL, or let the virtual machine see the processor's features.");
      } else {
        found.add(
            Diagnosis.Level.OK,
            Check.LIBRARY,
            "The library uses " + kernel + " on " + counted(nodes.size(), "node") + ".",
            nodes,
            "");
      }
    }
  }

  private boolean isRunning(NodeStatus node) {
    return isHeard(node) && evidence.ports.containsKey(node.address);
  }

  private static boolean isHeard(NodeStatus node) {
    return node.agent == Agent.WORKING || node.agent == Agent.EARLIER;
  }

  /** Null for a node that was not called, since it is down. */
  private Reach reach(NodeStatus node) {
    return evidence.ports.get(node.address);
  }

  private List<String> names(Predicate<NodeStatus> test) {
    return evidence.cluster.nodes.stream().filter(test).map(NodeStatus::name).collect(toList());
  }
}

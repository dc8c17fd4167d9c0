package org.doubler.report;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.doubler.engine.Library;
import org.doubler.engine.Rates;
import org.doubler.regroup.DataNodes;
import org.doubler.regroup.Goal;
import org.doubler.regroup.Group;
import org.doubler.regroup.Holding;
import org.doubler.regroup.Move;
import org.doubler.regroup.MovePlanner;
import org.doubler.regroup.StripedFile;
import org.doubler.shell.Hdfs;

/** The figures of {@code report}. They grow with the nodes and the policies, but not the files. */
public final class Appraisal {
  /** How many files or groups were left out for one reason, and their data. */
  public static final class Omission {
    private long count;
    private long bytes;

    public long count() {
      return count;
    }

    public long bytes() {
      return bytes;
    }

    private void add(long more) {
      count++;
      bytes += more;
    }
  }

  private final DataNodes nodes;
  private final MovePlanner planner;
  private final RepairForecast forecast;
  private final Map<String, PolicyFigures> policies = new TreeMap<>();
  private final Map<String, Cost> byRack = new TreeMap<>();
  private final Map<String, NodeFigures> byNodeId = new HashMap<>();
  private final Omission unstripedFiles = new Omission();
  private final Omission openFiles = new Omission();
  private final Omission unsettledGroups = new Omission();
  private long listedFiles;

  /** One DataNode, and what its loss would cost. */
  public static final class NodeFigures {
    public final String host;
    public final String address;
    public final String rack;
    public final Cost cost = new Cost();

    private NodeFigures(DatanodeInfo node) {
      host = node.getHostName();
      address = node.getXferAddr();
      rack = node.getNetworkLocation();
    }
  }

  public Appraisal(DataNodes nodes) {
    this.nodes = nodes;
    planner = new MovePlanner(Goal.GROUPED, nodes);
    forecast = new RepairForecast(nodes);
    for (String rack : nodes.racks()) {
      byRack.put(rack, new Cost());
      nodes.inService(rack).forEach(this::figuresOf);
    }
  }

  /** Tells {@code progress} how many files it has listed. */
  public static Appraisal of(Hdfs hdfs, Consumer<Long> progress) throws IOException {
    Library.require();
    Appraisal appraisal = new Appraisal(DataNodes.of(hdfs));
    hdfs.walk(
        (path, file) -> {
          appraisal.add(StripedFile.of(path, file), file.getLen());
          progress.accept(++appraisal.listedFiles);
        });
    return appraisal;
  }

  private void add(Optional<StripedFile> file, long bytes) throws IOException {
    if (!file.isPresent()) {
      unstripedFiles.add(bytes);
    } else if (file.get().isOpen()) {
      openFiles.add(bytes);
    } else {
      figuresOf(file.get().policy()).files++;
      for (Group group : file.get().groups()) {
        add(group);
      }
    }
  }

  public void add(Group group) throws IOException {
    if (group.obstacle(nodes).isPresent()) {
      unsettledGroups.add(group.dataBytes());
      return;
    }
    PolicyFigures policy = figuresOf(group.policy());
    Optional<List<Move>> moves = planner.rehearse(group);
    Group after = moves.map(group::after).orElse(group);
    policy.count(group, moves, after);
    for (Repairer repairer : Repairer.values()) {
      addLosses(repairer == Repairer.REGROUPED ? after : group, repairer, policy);
    }
  }

  private void addLosses(Group group, Repairer repairer, PolicyFigures policy) throws IOException {
    Map<String, List<Holding>> heldByRack = new HashMap<>();
    for (Holding block : group.holdings()) {
      heldByRack.computeIfAbsent(block.rack(), rack -> new ArrayList<>()).add(block);
      Cost.Bytes cost = forecast.of(group, Collections.singletonList(block), false, repairer);
      figuresOf(block.node).cost.with(repairer).add(cost);
      policy.nodeLosses.with(repairer).add(cost);
    }
    for (Map.Entry<String, List<Holding>> held : heldByRack.entrySet()) {
      Cost.Bytes cost = forecast.of(group, held.getValue(), true, repairer);
      byRack.computeIfAbsent(held.getKey(), rack -> new Cost()).with(repairer).add(cost);
    }
  }

  private PolicyFigures figuresOf(ErasureCodingPolicy policy) {
    return policies.computeIfAbsent(policy.getName(), name -> new PolicyFigures());
  }

  private NodeFigures figuresOf(DatanodeInfo node) {
    return byNodeId.computeIfAbsent(node.getDatanodeUuid(), id -> new NodeFigures(node));
  }

  /** By name. */
  public Map<String, PolicyFigures> policies() {
    return Collections.unmodifiableMap(policies);
  }

  public Map<String, Cost> racks() {
    return Collections.unmodifiableMap(byRack);
  }

  /** The one whose loss costs most today comes first. */
  public List<NodeFigures> nodes() {
    return byNodeId.values().stream()
        .sorted(
            Comparator.<NodeFigures>comparingLong(
                    node -> -node.cost.with(Repairer.HADOOP).crossRack)
                .thenComparing(node -> node.address))
        .collect(toList());
  }

  /** The sum over the loss of each node. */
  public Cost nodeLosses() {
    return Cost.sum(policies.values().stream().map(PolicyFigures::nodeLosses).collect(toList()));
  }

  public long total(ToLongFunction<PolicyFigures> figure) {
    return policies.values().stream().mapToLong(figure).sum();
  }

  /** What the repairs of one year are expected to send across racks. */
  public long yearlyBytes(Repairer repairer, Rates rates) {
    return Math.round(nodeLosses().with(repairer).crossRack * rates.yearlyLossesPerNode());
  }

  /** Until regrouping has saved layered repairs as much as it moved. Empty if it never does. */
  public OptionalDouble yearsToEarnBack(Rates rates) {
    Cost losses = nodeLosses();
    long saved =
        losses.with(Repairer.LAYERED).crossRack - losses.with(Repairer.REGROUPED).crossRack;
    return saved > 0
        ? OptionalDouble.of(
            total(PolicyFigures::bytesToMove) / (saved * rates.yearlyLossesPerNode()))
        : OptionalDouble.empty();
  }

  /** Files that are replicated, or in the RAID layout. */
  public Omission unstripedFiles() {
    return unstripedFiles;
  }

  public Omission openFiles() {
    return openFiles;
  }

  /** Groups that are degraded, or have a block that is moving or on a node that is not well. */
  public Omission unsettledGroups() {
    return unsettledGroups;
  }
}

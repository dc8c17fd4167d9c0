package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.net.Node;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.hadoop.FilePolicies;

/**
 * Places erasure-coded block groups; named by {@code dfs.block.placement.ec.classname}.
 *
 * <p>This class chooses only racks. Hadoop's policy still judges each node, and retries with stale
 * nodes or another storage type. Whatever fails here, Hadoop's own answer is given.
 *
 * <p>The Balancer and fsck also make one, without statistics and sometimes without a topology, so
 * nothing is read from the NameNode until a question is asked.
 */
public class StripedPlacementPolicy extends BlockPlacementPolicyRackFaultTolerant
    implements Configurable {
  /** Carries a plan through Hadoop's private methods, which come back to chooseTargetInOrder. */
  private static final ThreadLocal<TargetPlan> PLAN = new ThreadLocal<>();

  private final RegisteredPolicies registered = new RegisteredPolicies();
  private final FilePolicies files = new FilePolicies(this);
  private Configuration conf;
  private boolean grouping;
  private long blockBytes;

  /** Takes the place of {@code initialize}, whose signature has a class private to Hadoop. */
  @Override
  public void setConf(Configuration conf) {
    this.conf = conf;
    grouping = Settings.GROUPING.read(conf);
    blockBytes =
        guarded(
                "read its settings",
                () -> {
                  Settings.check(conf);
                  return Optional.of(
                      conf.getLongBytes(
                          DFSConfigKeys.DFS_BLOCK_SIZE_KEY, DFSConfigKeys.DFS_BLOCK_SIZE_DEFAULT));
                })
            .orElse(DFSConfigKeys.DFS_BLOCK_SIZE_DEFAULT);
  }

  @Override
  public Configuration getConf() {
    return conf;
  }

  @Override
  public DatanodeStorageInfo[] chooseTarget(
      String path,
      int wanted,
      Node writer,
      List<DatanodeStorageInfo> live,
      boolean returnLive,
      Set<Node> excluded,
      long bytes,
      BlockStoragePolicy storagePolicy,
      EnumSet<AddBlockFlag> flags) {
    // Only pipeline recovery wants the live nodes back, and a striped write has no pipeline.
    Optional<TargetPlan> plan =
        returnLive || wanted == 0
            ? Optional.empty()
            : guarded("plan targets", () -> plan(path, wanted, live, excluded, bytes));
    int count = plan.map(TargetPlan::targets).orElse(wanted);
    DatanodeStorageInfo[] targets;
    PLAN.set(plan.orElse(null));
    try {
      targets =
          super.chooseTarget(
              path, count, writer, live, returnLive, excluded, bytes, storagePolicy, flags);
    } finally {
      PLAN.remove();
    }
    return guarded("order targets", () -> plan.map(p -> p.arrange(Arrays.asList(targets))))
        .map(arranged -> arranged.toArray(DatanodeStorageInfo.EMPTY_ARRAY))
        .orElse(targets);
  }

  private Optional<TargetPlan> plan(
      String path, int wanted, List<DatanodeStorageInfo> live, Set<Node> excluded, long bytes) {
    if (live.isEmpty()) {
      return writePlan(wanted).map(TargetPlan.class::cast);
    }
    Policies policies = registered.current();
    return Optional.of(
        new RepairPlan(
                live,
                excluded == null ? Collections.emptySet() : excluded,
                wanted,
                ThreadLocalRandom.current())
            .fittedTo(
                bytes,
                policies,
                rules(policies),
                () -> files.policyOf(path).map(found -> RegisteredPolicies.shapeOf(found, true))));
  }

  private Optional<WritePlan> writePlan(int blocks) {
    return grouping
        ? WritePlan.of(blocks, registered.current(), ThreadLocalRandom.current())
        : Optional.empty();
  }

  @Override
  protected Node chooseTargetInOrder(
      int wanted,
      Node writer,
      Set<Node> excluded,
      long bytes,
      int maxPerRack,
      List<DatanodeStorageInfo> results,
      boolean avoidStale,
      boolean isNew,
      EnumMap<StorageType, Integer> types)
      throws NotEnoughReplicasException {
    TargetPlan plan = PLAN.get();
    int left = wanted;
    if (plan != null) {
      left -= follow(plan, wanted, results, new NodeFilter(excluded, bytes, avoidStale, types));
    }
    return left == 0
        ? writer
        : super.chooseTargetInOrder(
            left, writer, excluded, bytes, maxPerRack, results, avoidStale, isNew, types);
  }

  /**
   * Completes the group here. Hadoop would ask for the rest without saying what it has, through the
   * {@code chooseTarget} that takes storage types. That count looks like another policy's, so that
   * overload stays Hadoop's own.
   */
  @Override
  protected void chooseFavouredNodes(
      String path,
      int blocks,
      List<DatanodeDescriptor> favored,
      Set<Node> excluded,
      long bytes,
      int maxPerRack,
      List<DatanodeStorageInfo> results,
      boolean avoidStale,
      EnumMap<StorageType, Integer> types)
      throws NotEnoughReplicasException {
    Optional<WritePlan> plan = guarded("plan targets", () -> writePlan(blocks));
    if (plan.isPresent()) {
      List<DatanodeStorageInfo> group = new ArrayList<>();
      Set<Node> taken = new HashSet<>(excluded);
      super.chooseFavouredNodes(
          path, blocks, favored, taken, bytes, plan.get().cap(), group, avoidStale, types.clone());
      follow(
          plan.get(),
          blocks - group.size(),
          group,
          new NodeFilter(taken, bytes, avoidStale, types));
      if (group.size() == blocks) {
        results.addAll(group);
        return;
      }
    }
    super.chooseFavouredNodes(
        path, blocks, favored, excluded, bytes, maxPerRack, results, avoidStale, types);
  }

  /** Adds the plan's targets to {@code results}, and says how many. A failure adds none. */
  private int follow(
      TargetPlan plan, int wanted, List<DatanodeStorageInfo> results, NodeFilter filter) {
    // HDFS gives a striped file only storage policies of one type.
    if (filter.types.size() != 1) {
      return 0;
    }
    List<DatanodeStorageInfo> chosen =
        guarded(
                "choose racks",
                () ->
                    Optional.of(
                        plan.choose(
                            wanted, TargetPlan.countByRack(results), filter.survey(), filter)))
            .orElse(Collections.emptyList());
    results.addAll(chosen);
    chosen.forEach(target -> addToExcludedNodes(target.getDatanodeDescriptor(), filter.excluded));
    return chosen.size();
  }

  @Override
  public BlockPlacementStatus verifyBlockPlacement(DatanodeInfo[] holders, int blocks) {
    BlockPlacementStatus hadoops = super.verifyBlockPlacement(holders, blocks);
    if (holders == null) {
      return hadoops;
    }
    return guarded("judge a group", () -> Optional.of(judge(holders, blocks, hadoops)))
        .orElse(hadoops);
  }

  private BlockPlacementStatus judge(
      DatanodeInfo[] holders, int blocks, BlockPlacementStatus hadoops) {
    Map<String, Integer> held = new HashMap<>();
    for (DatanodeInfo holder : holders) {
      held.merge(holder.getNetworkLocation(), 1, Integer::sum);
    }
    RackCounts group = RackCounts.of(held.values());
    Policies policies = registered.current();
    // Hadoop wants room for a whole group on a node that takes one block of it.
    long bytes = blockBytes * blocks;
    int copies =
        rules(policies)
            .copiesNeeded(
                group,
                blocks,
                hadoops.getAdditionalReplicasRequired(),
                cap -> new Topology(clusterMap).roomUnderCap(holders, held, cap, bytes));
    return new Verdict(group, policies.cap(blocks), copies);
  }

  /** Hadoop offers only the copies of one index, and stops when one is left. */
  @Override
  public DatanodeStorageInfo chooseReplicaToDelete(
      Collection<DatanodeStorageInfo> sharingRack,
      Collection<DatanodeStorageInfo> aloneInRack,
      List<StorageType> excessTypes,
      Map<String, List<DatanodeStorageInfo>> groupByRack) {
    List<DatanodeStorageInfo> copies = new ArrayList<>(sharingRack);
    copies.addAll(aloneInRack);
    Optional<List<DatanodeStorageInfo>> worst =
        guarded("choose a duplicate", () -> Optional.of(worst(copies, excessTypes, groupByRack)));
    return worst.isPresent()
        ? super.chooseReplicaToDelete(
            worst.get(), Collections.emptyList(), excessTypes, groupByRack)
        : super.chooseReplicaToDelete(sharingRack, aloneInRack, excessTypes, groupByRack);
  }

  private List<DatanodeStorageInfo> worst(
      List<DatanodeStorageInfo> copies,
      List<StorageType> excessTypes,
      Map<String, List<DatanodeStorageInfo>> groupByRack) {
    int replicas = groupByRack.values().stream().mapToInt(List::size).sum();
    return DuplicateRule.worst(
        copies,
        copy -> groupByRack.get(TargetPlan.rackOf(copy)).size(),
        copy -> excessTypes.contains(copy.getStorageType()),
        registered.current().capDespiteDuplicates(replicas - copies.size() + 1),
        grouping);
  }

  private RackRules rules(Policies policies) {
    return new RackRules(policies, grouping, () -> new Topology(clusterMap).rackSizes());
  }

  private static <T> Optional<T> guarded(String task, Supplier<Optional<T>> work) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | AssertionError failure) {
      StackTraceElement[] frames = failure.getStackTrace();
      Warnings.once(
          String.format(
              "DoubleR's placement could not %s, and uses Hadoop's own answer: %s at %s",
              task, failure, Arrays.toString(Arrays.copyOf(frames, Math.min(5, frames.length)))));
      return Optional.empty();
    }
  }

  /** Hadoop's own tests of a node: its state, heartbeat, load, speed, storage type and space. */
  private final class NodeFilter implements FreeNodes<DatanodeStorageInfo> {
    final Set<Node> excluded;
    final EnumMap<StorageType, Integer> types;
    private final long bytes;
    private final boolean avoidStale;
    private final Map<String, List<DatanodeDescriptor>> untried = new HashMap<>();

    NodeFilter(
        Set<Node> excluded, long bytes, boolean avoidStale, EnumMap<StorageType, Integer> types) {
      this.excluded = excluded;
      this.bytes = bytes;
      this.avoidStale = avoidStale;
      this.types = types;
    }

    /** Finds the nodes worth trying, and counts them in each rack. */
    Map<String, Integer> survey() {
      StorageType type = types.keySet().iterator().next();
      Map<String, Integer> counts = new LinkedHashMap<>();
      new Topology(clusterMap)
          .nodesInService()
          .forEach(
              (rack, nodes) -> {
                nodes.removeIf(node -> excluded.contains(node) || !node.hasStorageType(type));
                if (!nodes.isEmpty()) {
                  untried.put(rack, nodes);
                  counts.put(rack, nodes.size());
                }
              });
      return counts;
    }

    @Override
    public Optional<DatanodeStorageInfo> take(String rack) {
      List<DatanodeDescriptor> nodes = untried.getOrDefault(rack, Collections.emptyList());
      if (nodes.isEmpty()) {
        return Optional.empty();
      }
      // Hadoop miscounts a rack's free nodes if told of excluded nodes in other racks.
      Set<Node> passedOver = new HashSet<>(new Topology(clusterMap).children(rack));
      nodes.forEach(passedOver::remove);
      try {
        return Optional.of(
            chooseRandom(rack, passedOver, bytes, 1, new ArrayList<>(), avoidStale, types.clone()));
      } catch (NotEnoughReplicasException noneFit) {
        return Optional.empty();
      } finally {
        nodes.removeIf(passedOver::contains);
      }
    }
  }
}

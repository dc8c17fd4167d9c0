package org.doubler.namenode;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
import org.apache.hadoop.util.Time;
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
  private static final int MAX_POSTPONED_GROUPS = 100_000;
  private static final long MAX_QUEUED_HEARTBEATS = 8;

  /** Carries a plan through Hadoop's private methods, which come back to chooseTargetInOrder. */
  private static final ThreadLocal<TargetPlan> PLAN = new ThreadLocal<>();

  private final RegisteredPolicies registered = new RegisteredPolicies();
  private final FilePolicies files = new FilePolicies(this);
  private final Topology topology = new Topology(() -> clusterMap);
  private final PostponedMends postponed = new PostponedMends(MAX_POSTPONED_GROUPS);
  private final BusyHelpers busyHelpers = new BusyHelpers(Time::monotonicNow);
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
                  PlacementNotice.post();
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
    return live.isEmpty()
        ? writePlan(wanted).map(TargetPlan.class::cast)
        : Optional.of(repairPlan(path, wanted, live, excluded, bytes));
  }

  /** {@code excluded} has every node with a block of the group, whatever its state. */
  private TargetPlan repairPlan(
      String path, int wanted, List<DatanodeStorageInfo> live, Set<Node> excluded, long bytes) {
    List<DatanodeInfo> resting = nodesThat(DatanodeInfo::isMaintenance, excluded);
    List<DatanodeInfo> leaving = nodesThat(DatanodeInfo::isDecommissionInProgress, excluded);
    RepairRequest request =
        new RepairRequest(
            bytes,
            TargetPlan.countByRack(live),
            countByRack(resting),
            countByRack(leaving),
            wanted);
    DatanodeInfo[] holders =
        Stream.concat(
                live.stream().map(DatanodeStorageInfo::getDatanodeDescriptor), resting.stream())
            .toArray(DatanodeInfo[]::new);
    IntPredicate isWellPlaced =
        blocks -> copiesNeeded(holders, blocks, super.verifyBlockPlacement(holders, blocks)) == 0;

    Policies policies = registered.current();
    RackRules rules = new RackRules(policies, grouping, topology::rackSizes);
    RepairRequest.Answer answer =
        request
            .policy(
                policies, () -> files.policyOf(path).map(p -> RegisteredPolicies.shapeOf(p, true)))
            .map(shape -> request.answer(shape, rules, isWellPlaced))
            .orElseGet(request::answerInDoubt);
    if (answer == RepairRequest.Answer.AFTER_DECOMMISSION) {
      postponed.add(holders, leaving);
    }
    // Read each time, since it can be changed on a running NameNode.
    int tasksPerHeartbeat =
        conf.getInt(
            DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_KEY,
            DFSConfigKeys.DFS_NAMENODE_REPLICATION_MAX_STREAMS_DEFAULT);
    return new RepairPlan(
        request,
        answer,
        busyByRack(live, tasksPerHeartbeat),
        MAX_QUEUED_HEARTBEATS * tasksPerHeartbeat,
        ThreadLocalRandom.current());
  }

  private Map<String, Integer> busyByRack(List<DatanodeStorageInfo> live, int busyAt) {
    List<DatanodeInfo> awaited = new ArrayList<>();
    for (DatanodeStorageInfo storage : live) {
      DatanodeDescriptor node = storage.getDatanodeDescriptor();
      // A silent node will not drain its queue, and may be the group's second loss.
      boolean isBusy =
          node.getNumberOfBlocksToBeErasureCoded() >= busyAt
              && !node.isStale(DFSConfigKeys.DFS_NAMENODE_STALE_DATANODE_INTERVAL_DEFAULT);
      if (busyHelpers.isWorthWaitingFor(node.getDatanodeUuid(), isBusy)) {
        awaited.add(node);
      }
    }
    return countByRack(awaited);
  }

  private static List<DatanodeInfo> nodesThat(Predicate<DatanodeInfo> test, Set<Node> nodes) {
    return nodes == null
        ? Collections.emptyList()
        : nodes.stream().map(DatanodeInfo.class::cast).filter(test).collect(toList());
  }

  private static Map<String, Integer> countByRack(List<DatanodeInfo> nodes) {
    Map<String, Integer> counts = new HashMap<>();
    nodes.forEach(node -> counts.merge(node.getNetworkLocation(), 1, Integer::sum));
    return counts;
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
      left -= follow(plan, wanted, results, excluded, bytes, avoidStale, types);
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
      follow(plan.get(), blocks - group.size(), group, taken, bytes, avoidStale, types);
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
      TargetPlan plan,
      int wanted,
      List<DatanodeStorageInfo> results,
      Set<Node> excluded,
      long bytes,
      boolean avoidStale,
      EnumMap<StorageType, Integer> types) {
    // HDFS gives a striped file only storage policies of one type.
    if (types.size() != 1) {
      return 0;
    }
    Supplier<Optional<List<DatanodeStorageInfo>>> choice =
        () -> {
          CandidateNodes candidates =
              new CandidateNodes(
                  topology,
                  excluded,
                  types.keySet().iterator().next(),
                  (rack, tried) -> chooseInRack(rack, tried, bytes, avoidStale, types));
          return Optional.of(plan.choose(wanted, TargetPlan.countByRack(results), candidates));
        };
    List<DatanodeStorageInfo> chosen =
        guarded("choose racks", choice).orElse(Collections.emptyList());
    results.addAll(chosen);
    chosen.forEach(target -> addToExcludedNodes(target.getDatanodeDescriptor(), excluded));
    return chosen.size();
  }

  /** Applies Hadoop's tests of a node: its state, heartbeat, load, speed, storage and space. */
  private Optional<DatanodeStorageInfo> chooseInRack(
      String rack,
      Set<Node> tried,
      long bytes,
      boolean avoidStale,
      EnumMap<StorageType, Integer> types) {
    try {
      return Optional.of(
          chooseRandom(rack, tried, bytes, 1, new ArrayList<>(), avoidStale, types.clone()));
    } catch (NotEnoughReplicasException noneFit) {
      return Optional.empty();
    }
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
    int copies = copiesNeeded(holders, blocks, hadoops);
    if (copies == 0 || postponed.has(holders)) {
      return Verdict.WELL_PLACED;
    }
    RackCounts group = RackCounts.of(countByRack(Arrays.asList(holders)).values());
    return Verdict.badlyPlaced(group, registered.current().cap(blocks), copies);
  }

  private int copiesNeeded(DatanodeInfo[] holders, int blocks, BlockPlacementStatus hadoops) {
    Map<String, Integer> held = countByRack(Arrays.asList(holders));
    // Hadoop wants room for a whole group on a node that takes one block of it.
    long bytes = blockBytes * blocks;
    return new RackRules(registered.current(), grouping, topology::recentRackSizes)
        .copiesNeeded(
            RackCounts.of(held.values()),
            blocks,
            hadoops.getAdditionalReplicasRequired(),
            cap -> topology.roomUnderCap(holders, held, cap, bytes));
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
}

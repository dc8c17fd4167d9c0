package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.protocol.BlockStoragePolicy;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.net.Node;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.raid.Layout;
import org.doubler.raid.Policy;

/**
 * Hadoop's placement of replicas, except where the RAID layout must have its way: which replica
 * stays, and where one replica of a new cold block goes.
 */
public final class RaidPlacementPolicy extends BlockPlacementPolicyDefault implements Configurable {
  /** Five minutes. If no member has left a node for so long, Hadoop copies its blocks itself. */
  private static final int LEAVING_HEARTBEATS = 100;

  /** Hadoop does not say which block it is trimming, but it asks on the thread that lowered it. */
  private static final ThreadLocal<DatanodeDescriptor> SURVIVOR = new ThreadLocal<>();

  private Configuration conf;
  private boolean hasPolicies;

  /** Runs {@code lowering}, in which one block loses every replica but that on {@code holder}. */
  static void keeping(DatanodeDescriptor holder, Runnable lowering) {
    SURVIVOR.set(holder);
    try {
      lowering.run();
    } finally {
      SURVIVOR.remove();
    }
  }

  /** The Balancer loads this class too, and there is no RaidNode to ask. */
  @Override
  public void setConf(Configuration newConf) {
    conf = newConf;
    hasPolicies = !Settings.POLICIES.read(conf).isEmpty();
  }

  @Override
  public Configuration getConf() {
    return conf;
  }

  @Override
  public List<DatanodeStorageInfo> chooseReplicasToDelete(
      Collection<DatanodeStorageInfo> available,
      Collection<DatanodeStorageInfo> candidates,
      int expected,
      List<StorageType> excessTypes,
      DatanodeDescriptor added,
      DatanodeDescriptor hint) {
    DatanodeDescriptor survivor = SURVIVOR.get();
    if (survivor != null && candidates.stream().anyMatch(storage -> isOn(storage, survivor))) {
      return candidates.stream().filter(storage -> !isOn(storage, survivor)).collect(toList());
    }
    boolean inUse =
        RaidNode.monitorOf(clusterMap)
            .filter(m -> !m.isLoaded() || m.shared.index.size() > 0)
            .isPresent();
    if (inUse && expected == 1 && added == null && isInConcat()) {
      return new ArrayList<>();
    }
    List<StorageType> types = new ArrayList<>(excessTypes);
    List<DatanodeStorageInfo> chosen =
        super.chooseReplicasToDelete(available, candidates, expected, excessTypes, added, hint);
    if (inUse
        && hint != null
        && added != null
        && chosen.stream().anyMatch(storage -> isOn(storage, added))) {
      // A copy that comes with a hint was put there on purpose, so another must go.
      List<DatanodeStorageInfo> others =
          candidates.stream().filter(storage -> !isOn(storage, added)).collect(toList());
      // Hadoop would spare one on the right type of disk, and the block would stay at two.
      return expected == 1
          ? others
          : super.chooseReplicasToDelete(available, others, expected - 1, types, null, null);
    }
    return chosen;
  }

  private static boolean isOn(DatanodeStorageInfo storage, DatanodeDescriptor node) {
    return storage.getDatanodeDescriptor().equals(node);
  }

  /**
   * A concat into an encoded file trims the new blocks before any other hook can raise the file.
   */
  private static boolean isInConcat() {
    return Arrays.stream(Thread.currentThread().getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("concatBlocks"));
  }

  @Override
  public DatanodeStorageInfo[] chooseTarget(
      String path,
      int count,
      Node writer,
      List<DatanodeStorageInfo> chosen,
      boolean returnChosen,
      Set<Node> excluded,
      long blockSize,
      BlockStoragePolicy storagePolicy,
      EnumSet<AddBlockFlag> flags) {
    try {
      Optional<Shared> shared =
          chosen.isEmpty() ? RaidNode.monitorOf(clusterMap).map(m -> m.shared) : Optional.empty();
      if (shared.isPresent()
          && count == 1
          && flags == null
          && isBeingEmptied(shared.get(), writer)) {
        return DatanodeStorageInfo.EMPTY_ARRAY;
      }
      DatanodeDescriptor intended =
          shared.isPresent() && count > 1 ? intendedFor(shared.get(), path) : null;
      if (intended != null
          && (excluded == null || !excluded.contains(intended))
          && (flags == null || flags.isEmpty())) {
        DatanodeStorageInfo[] targets =
            including(intended, path, count, writer, excluded, blockSize, storagePolicy);
        if (targets.length == count) {
          return targets;
        }
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      Warnings.once("DoubleR could not place a block for its stripe, so Hadoop did: " + e);
    }
    return super.chooseTarget(
        path, count, writer, chosen, returnChosen, excluded, blockSize, storagePolicy, flags);
  }

  /**
   * Hadoop would copy a leaving node's only replicas to any node, and call it done with the links
   * still there. So it waits while the fixer moves them.
   */
  private static boolean isBeingEmptied(Shared shared, Node source) {
    return source instanceof DatanodeDescriptor
        && shared.agents.isBeingEmptied(
            (DatanodeDescriptor) source, LEAVING_HEARTBEATS * shared.rules.heartbeatMillis);
  }

  /** Null unless the path is of a file that is being written under a policy. */
  private static DatanodeDescriptor intendedFor(Shared shared, String path) throws IOException {
    Optional<Policy> policy =
        path == null ? Optional.empty() : shared.rules.policies().policyFor(path);
    if (!policy.isPresent()) {
      return null;
    }
    long[] fileAndBlock =
        shared.namespace.read(
            () -> {
              INode inode = shared.namespace.inode(path);
              boolean open =
                  inode != null && inode.isFile() && inode.asFile().isUnderConstruction();
              return open && !Namespace.isOptedOut(inode)
                  ? new long[] {inode.getId(), inode.asFile().numBlocks()}
                  : null;
            });
    return Optional.ofNullable(fileAndBlock)
        .flatMap(
            found ->
                Layout.intendedFor(
                    policy.get().code(), found[0], (int) found[1], shared.agents.cluster()))
        .map(node -> shared.agents.descriptor(node.id()))
        .orElse(null);
  }

  /** The writer's own node if it has one, then {@code intended}, then as Hadoop likes; or fewer. */
  private DatanodeStorageInfo[] including(
      DatanodeDescriptor intended,
      String path,
      int count,
      Node writer,
      Set<Node> excluded,
      long blockSize,
      BlockStoragePolicy storagePolicy) {
    Set<Node> avoided = excluded == null ? new HashSet<>() : excluded;
    List<DatanodeStorageInfo> fixed = new ArrayList<>();
    boolean writesLocally = writer instanceof DatanodeDescriptor && !writer.equals(intended);
    for (Node wanted :
        writesLocally
            ? Arrays.asList(writer, intended)
            : Collections.<Node>singletonList(intended)) {
      // Hadoop's own choice for a writer on that node, so that all its checks apply.
      fixed.addAll(
          Arrays.asList(
              super.chooseTarget(
                  path,
                  1,
                  wanted,
                  new ArrayList<>(),
                  false,
                  withNodesOf(fixed, avoided),
                  blockSize,
                  storagePolicy,
                  null)));
    }
    DatanodeStorageInfo[] targets =
        fixed.size() == count
            ? fixed.toArray(new DatanodeStorageInfo[0])
            : super.chooseTarget(
                path,
                count - fixed.size(),
                writer,
                fixed,
                true,
                new HashSet<>(avoided),
                blockSize,
                storagePolicy,
                null);
    boolean sound =
        verifyBlockPlacement(DatanodeStorageInfo.toDatanodeInfos(targets), count)
                .isPlacementPolicySatisfied()
            && storagePolicy
                .chooseExcess(
                    (short) count, Arrays.asList(DatanodeStorageInfo.toStorageTypes(targets)))
                .isEmpty();
    return sound ? targets : DatanodeStorageInfo.EMPTY_ARRAY;
  }

  private static Set<Node> withNodesOf(List<DatanodeStorageInfo> storages, Set<Node> others) {
    Set<Node> nodes = new HashSet<>(others);
    storages.forEach(storage -> nodes.add(storage.getDatanodeDescriptor()));
    return nodes;
  }

  /** For the Balancer and the Mover. The fixer would only bring a RAID block back to its rack. */
  @Override
  public boolean isMovable(
      Collection<DatanodeInfo> locations, DatanodeInfo source, DatanodeInfo target) {
    boolean leavesRack = !Objects.equals(source.getNetworkLocation(), target.getNetworkLocation());
    // The locations include the target.
    boolean single = locations.stream().filter(node -> !node.equals(target)).count() == 1;
    return !(hasPolicies && single && leavesRack) && super.isMovable(locations, source, target);
  }
}

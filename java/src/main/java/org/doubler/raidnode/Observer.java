package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.doubler.raid.Blocks;
import org.doubler.raid.Cluster;
import org.doubler.raid.Home;
import org.doubler.raid.Member;
import org.doubler.raid.Node;
import org.doubler.raid.Prefix;
import org.doubler.raid.Slot;
import org.doubler.raid.StripeLife;
import org.doubler.raid.StripeRecord;
import org.doubler.raid.StripeView;
import org.doubler.raid.StripeView.Phase;

/** Looks up what the namespace and the agents say of a stripe. It changes nothing. */
final class Observer {
  private final Namespace namespace;
  private final StripeIndex index;
  private final AgentRoster agents;
  private final Rules rules;

  Observer(Namespace namespace, StripeIndex index, AgentRoster agents, Rules rules) {
    this.namespace = namespace;
    this.index = index;
    this.agents = agents;
    this.rules = rules;
  }

  Observation observe(StripeEntry stripe, Cluster cluster) throws IOException {
    StripeRecord record = stripe.record();
    return namespace.read(
        () -> {
          Observation seen = new Observation(stripe, record, whereabouts(stripe, record, cluster));
          seen.view.data().forEach(slot -> judge(seen, slot, cluster));
          for (Prefix prefix : stripe.prefixes) {
            Slot slot = slotOf(prefix.index(), prefix.block(), cluster);
            if (slot.use != Slot.Use.DEAD) {
              judge(seen, slot, cluster);
              seen.view.prefixes.add(slot);
            }
          }
          return seen;
        });
  }

  /** The view, with nothing yet on who needs the stripe. */
  private StripeView whereabouts(StripeEntry stripe, StripeRecord record, Cluster cluster) {
    Draft draft = stripe.draft;
    StripeView view = new StripeView(stripe.id, record.code(), phaseOf(stripe, draft));
    Slot[] byIndex = new Slot[record.code().n()];
    for (Member member : record.members()) {
      Slot slot = slotOf(member.index(), member.block(), cluster);
      if (draft != null) {
        slot.planned = cluster.node(draft.plannedNodes.get(slot.index)).orElse(null);
      }
      byIndex[slot.index] = slot;
      view.members.add(slot);
    }
    stripe.forEachLink(
        (at, holder, damaged) ->
            cluster
                .node(holder.nodeId)
                .filter(node -> node.standing() != Node.Standing.NO_AGENT)
                .ifPresent(node -> addLink(byIndex[at], node, damaged)));
    return view;
  }

  private Phase phaseOf(StripeEntry stripe, Draft draft) {
    if (draft != null) {
      return draft.isEncoded() ? Phase.ENCODED : Phase.GATHERING;
    }
    INode parityFile = namespace.inode(stripe.id);
    return parityFile != null && Namespace.isCurrent(parityFile) ? Phase.SEALED : Phase.DISOWNED;
  }

  /** A link shares its files with the replica beside it, and so any damage to that. */
  private void addLink(Slot slot, Node node, boolean damaged) {
    boolean corrupt =
        slot.barred.contains(node) && isCorruptOn(slot.block, agents.descriptor(node.id()));
    (damaged || corrupt ? slot.damagedLinks : slot.links).add(node);
    if (slot.use != Slot.Use.DEAD && !slot.replicas.contains(node) && !slot.barred.contains(node)) {
      DatanodeDescriptor descriptor = agents.descriptor(node.id());
      if (descriptor != null && namespace.blocks.containsInvalidateBlock(descriptor, slot.block)) {
        slot.barred.add(node);
      }
    }
  }

  /** Where the block's replicas are. The lock must be held. */
  Slot slotOf(int at, Block block, Cluster cluster) {
    Slot slot = new Slot(at, block);
    BlockInfo stored = namespace.stored(block);
    if (stored != null) {
      slot.use = stored.isComplete() ? Slot.Use.STEERED : Slot.Use.KEPT;
      slot.storageType = storageTypeOf(namespace.file(stored.getBlockCollectionId()));
      for (DatanodeStorageInfo storage : namespace.blocks.getStorages((Block) stored)) {
        DatanodeDescriptor holder = storage.getDatanodeDescriptor();
        boolean doomed = namespace.blocks.isExcess(holder, stored) || isCorruptOn(stored, holder);
        if (!holder.isInMaintenance() && !agents.hasFailed(storage)) {
          cluster
              .node(holder.getDatanodeUuid())
              .ifPresent((doomed ? slot.barred : slot.replicas)::add);
        }
      }
    }
    return slot;
  }

  /** Parity inherits the storage policy of the layout's folder. The lock must be held. */
  StorageType storageTypeOfNewParity() throws IOException {
    INode home = namespace.inode(Home.FOLDER);
    return storageTypeOf(home == null ? namespace.inode("/") : home);
  }

  private StorageType storageTypeOf(INode inode) {
    return namespace
        .blocks
        .getStoragePolicy(inode.getStoragePolicyID())
        .chooseStorageTypes((short) 1)
        .stream()
        .findFirst()
        .orElse(StorageType.DEFAULT);
  }

  private boolean isCorruptOn(Block block, DatanodeDescriptor node) {
    Collection<DatanodeDescriptor> corrupt = namespace.blocks.getCorruptReplicas(block);
    return corrupt != null && corrupt.contains(node);
  }

  /** Whether a data member or a prefix needs the stripe, and what its file may need. */
  private void judge(Observation seen, Slot slot, Cluster cluster) {
    Member member = seen.record.member(slot.index).get();
    BlockInfo anyGeneration = namespace.blocks.getStoredBlock(slot.block);
    boolean exists = anyGeneration != null && !anyGeneration.isDeleted();
    long fileId = exists ? anyGeneration.getBlockCollectionId() : member.fileId();
    seen.files.merge(fileId, member.formerReplication(), (a, b) -> a > b ? a : b);
    INodeFile file = namespace.file(fileId);
    if (file != null && file.getFileReplication() == 1) {
      seen.loweredFiles.add(fileId);
    }
    if (slot.use == Slot.Use.DEAD || !seen.stripe.isSealed()) {
      return;
    }
    boolean isMember = Blocks.same(slot.block, member.block());
    boolean single = Math.min(Namespace.leastReplication(file), anyGeneration.getReplication()) < 2;
    List<StripeEntry> newer = newerThan(seen.stripe, slot.block);
    if (!isMember || !newer.isEmpty()) {
      slot.use = Slot.Use.KEPT;
    }
    slot.wantsStripe = isMember && newer.isEmpty() && (single || isMeantToBeEncoded(file));
    slot.needsStripe =
        (single || !isFullyReplicated(slot, anyGeneration, cluster))
            && newer.stream().noneMatch(other -> isSound(other, cluster));
    if (single && newer.isEmpty() && anyGeneration.isComplete()) {
      seen.dependants.computeIfAbsent(fileId, id -> new ArrayList<>()).add(slot.block);
    }
    if (mayChangeReplication(file, anyGeneration)) {
      seen.unsettledFiles.add(fileId);
    }
    Truncation.of(file)
        .filter(cut -> Block.matchingIdAndGenStamp(cut.whole, slot.block))
        .filter(cut -> !StripeIndex.indexOf(seen.stripe, seen.record, cut.prefix).isPresent())
        .ifPresent(cut -> seen.newPrefixes.add(new Prefix(slot.index, cut.prefix)));
  }

  private List<StripeEntry> newerThan(StripeEntry stripe, Block block) {
    List<StripeEntry> others = index.withBlockId(block);
    others.removeIf(other -> other.id <= stripe.id || !other.record().memberFor(block).isPresent());
    return others;
  }

  private boolean isSound(StripeEntry stripe, Cluster cluster) {
    return StripeLife.soundHolders(whereabouts(stripe, stripe.record(), cluster), cluster)
        .isPresent();
  }

  /** The lock must be held. */
  boolean isMeantToBeEncoded(INodeFile file) {
    return Namespace.isCurrent(file)
        && !Namespace.isOptedOut(file)
        && rules.policies().policyFor(file.getFullPathName()).isPresent();
  }

  private static boolean isFullyReplicated(Slot slot, BlockInfo block, Cluster cluster) {
    List<Node> staying = new ArrayList<>(slot.replicas);
    staying.removeIf(
        node -> node.standing() == Node.Standing.LATE || node.standing() == Node.Standing.LEAVING);
    long possible =
        cluster.nodes().stream()
            .filter(node -> node.standing() != Node.Standing.LEAVING)
            .limit(block.getReplication())
            .count();
    return block.isComplete()
        && staying.size() >= Math.max(2, possible)
        && cluster.nodes().stream().anyMatch(node -> !node.rack().equals(staying.get(0).rack()))
            == staying.stream().anyMatch(node -> !node.rack().equals(staying.get(0).rack()));
  }

  /** It is yet to be lowered, or has been written to while at one replica. */
  private boolean mayChangeReplication(INodeFile file, BlockInfo block) {
    return file.getFileReplication() > 1
        || block.getReplication() > file.getPreferredBlockReplication()
        || file.isUnderConstruction()
        || file.numBlocks() == 0
        || index.withBlockId(file.getLastBlock()).isEmpty()
        || index.withBlockId(file.getBlocks()[0]).isEmpty();
  }
}

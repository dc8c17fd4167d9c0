package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.QuotaExceededException;
import org.doubler.raid.Cluster;
import org.doubler.raid.Decision;
import org.doubler.raid.Node;
import org.doubler.raid.Piece;
import org.doubler.raid.Policy;
import org.doubler.raid.Slot;
import org.doubler.raid.StripeLife;
import org.doubler.raid.StripeView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does what one user's file needs next: to be encoded, lowered, or given its replicas back. */
final class FileKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(FileKeeper.class);
  private static final int RETRY_HEARTBEATS = 10;

  private final Shared shared;
  private final Chores chores;
  private final Intake intake;
  private final Replication replication;
  private final long retryMillis;

  FileKeeper(Shared shared, Chores chores) {
    this.shared = shared;
    this.chores = chores;
    intake = shared.intake;
    replication = new Replication(shared.namespace, shared.agents);
    retryMillis = RETRY_HEARTBEATS * shared.rules.heartbeatMillis;
  }

  /**
   * Takes the next step for a file, if it has one.
   *
   * @param former the replication to go back to if no stripe of the file knows it, or 0
   * @param anyAge whether a person has asked for the file to be encoded now
   * @return false if the file may be at one replica with a block that no stripe protects
   */
  boolean tend(long id, short former, boolean anyAge) {
    try {
      Optional<FileView> file = currentView(id);
      if (file.isPresent() && mustBeRaised(file.get(), former)) {
        FileView low = file.get();
        raise(low, low.fullReplication(former), block -> !low.isInStripe(block));
        file = currentView(id);
      }
      if (file.isPresent()) {
        advance(file.get(), former, anyAge);
      }
      return !file.filter(found -> mustBeRaised(found, former) && !found.isAllInStripes())
          .isPresent();
    } catch (IOException | RuntimeException e) {
      fail(id, former, e);
      return false;
    }
  }

  private Optional<FileView> currentView(long id) throws IOException {
    return FileView.of(id, shared.namespace, shared.index).filter(file -> file.isCurrent);
  }

  private void fail(long id, short former, Exception e) {
    LOG.warn("Cannot tend the file with inode {}: {}", id, e.toString());
    LOG.debug("The failure was", e);
    shared.troubles.note(id, e.toString(), false);
    chores.fileDue(id, retryMillis, former);
  }

  /** Whether we lowered it, and it has or may get a block that no stripe protects. */
  private static boolean mustBeRaised(FileView file, short former) {
    return file.replication == 1
        && file.fullReplication(former) > 1
        && (file.isOpen || file.isOptedOut || !file.isAllInStripes());
  }

  private void raise(FileView file, short full, Predicate<Block> exposed) throws IOException {
    try {
      replication.raise(file.id, full);
      shared.troubles.clear(file.id);
      file.stripes.keySet().forEach(chores::changed);
    } catch (QuotaExceededException e) {
      if (!shared.troubles.of(file.id).filter(trouble -> trouble.needsPerson).isPresent()) {
        LOG.warn("Cannot give {} its {} replicas back: {}", file.path, full, e.getMessage());
      }
      shared.troubles.note(file.id, "it cannot get its replicas back: " + e.getMessage(), true);
      replication.keepAtLeast(file.blocks.stream().filter(exposed).collect(toList()), full);
      chores.fileDue(file.id, retryMillis, full);
    }
  }

  private void advance(FileView file, short former, boolean anyAge) throws IOException {
    if (file.hasOddBlocks && file.replication > 1) {
      // Lowering it was cut short.
      replication.keepAtLeast(file.blocks, file.replication);
    } else if (file.hasOddBlocks && file.isAllInStripes() && !file.isOpen && !shared.isPaused) {
      // It was given replicas while a stripe could not protect it.
      lower(file);
    }
    Optional<Policy> policy = shared.rules.policies().policyFor(file.path);
    if (!policy.isPresent() || file.isOptedOut || shared.isPaused) {
      return;
    }
    if (file.isOpen) {
      chores.fileDue(file.id, Math.max(retryMillis, policy.get().after().toMillis()));
    } else if (file.isAllInStripes()) {
      if (file.replication > 1) {
        lower(file);
      }
    } else if (!anyAge && file.millisUntilCold(policy.get()) > 0) {
      chores.fileDue(file.id, file.millisUntilCold(policy.get()));
    } else if (intake.isFull()) {
      chores.fileDue(file.id, retryMillis);
    } else {
      // A walk follows whenever a policy becomes possible.
      shared
          .rules
          .recipeOf(policy.get(), shared.agents.cluster())
          .ifPresent(recipe -> offer(file, recipe, former));
    }
  }

  private void offer(FileView file, Recipe recipe, short former) {
    List<Block> waiting =
        file.blocks.stream()
            .filter(
                block ->
                    !file.isInStripe(block) && !file.isInDraft(block) && !intake.isQueued(block))
            .collect(toList());
    file.divide(recipe.shape, waiting, file.fullReplication(former))
        .ifPresent(division -> intake.offer(recipe, division, false));
  }

  /** A stripe that is not sound yet asks for its files again when it is. */
  private void lower(FileView file) throws IOException {
    Cluster cluster = shared.agents.cluster();
    Map<Long, String> holders = new HashMap<>();
    Set<StripeEntry> stripes = new HashSet<>(file.stripeOfBlock.values());
    if (stripes.stream()
        .anyMatch(stripe -> stripe.condition != Decision.Condition.SOUND || stripe.isStale)) {
      return;
    }
    for (StripeEntry stripe : stripes) {
      StripeView view = shared.observer.observe(stripe, cluster).view;
      Optional<Map<Integer, Node>> sound = StripeLife.soundHolders(view, cluster);
      if (!sound.isPresent() || view.isStale()) {
        chores.changed(stripe);
        chores.fileDue(file.id, retryMillis);
        return;
      }
      view.data()
          .forEach(slot -> holders.put(slot.block.getBlockId(), sound.get().get(slot.index).id()));
    }
    Optional<String> obstacle = replication.lower(file, holders);
    if (obstacle.isPresent()) {
      shared.troubles.note(file.id, obstacle.get(), false);
      chores.fileDue(file.id, retryMillis);
      if (file.replication > 1) {
        replication.keepAtLeast(file.blocks, file.replication);
      }
    } else {
      shared.troubles.clear(file.id);
      if (file.replication > 1) {
        stripes.forEach(chores::changed);
      }
    }
  }

  /** Finds a new stripe for the members that would else keep a stale or lost one alive. */
  void regroup(Observation seen) throws IOException {
    Recipe recipe = Recipe.of(seen.record);
    boolean possible =
        !shared.isPaused && !shared.agents.cluster().whyNot(recipe.shape.code()).isPresent();
    Set<Long> missing =
        seen.view
            .data()
            .filter(Slot::isUnreadable)
            .map(slot -> slot.block.getBlockId())
            .collect(toSet());
    for (Map.Entry<Long, List<Block>> ofFile : seen.dependants.entrySet()) {
      List<Block> blocks = new ArrayList<>(ofFile.getValue());
      blocks.removeIf(block -> missing.contains(block.getBlockId()));
      if (seen.view.spare() < 0) {
        // Its parity protects nothing now, and a new stripe may be long in coming.
        replication.keepAtLeast(blocks, (short) 2);
      }
      if (intake.isFull()) {
        chores.later(seen.stripe, retryMillis);
      }
      blocks.removeIf(block -> !possible || intake.isFull() || intake.isQueued(block));
      Optional<FileView> file = FileView.of(ofFile.getKey(), shared.namespace, shared.index);
      // One that is about to be raised needs no stripe.
      if (file.isPresent() && !blocks.isEmpty() && !isDueToBeRaised(file.get())) {
        file.get()
            .divide(recipe.shape, blocks, seen.files.get(ofFile.getKey()))
            .ifPresent(
                division ->
                    intake.offer(
                        recipe, division, file.get().isCurrent && file.get().replication == 1));
      }
    }
  }

  /** For a stripe that cannot be relied on any more. */
  void raiseDependants(Observation seen) throws IOException {
    for (Map.Entry<Long, List<Block>> ofFile : seen.dependants.entrySet()) {
      Optional<FileView> file =
          currentView(ofFile.getKey()).filter(found -> found.replication == 1);
      if (file.isPresent()
          && !shared.troubles.of(file.get().id).filter(t -> t.needsPerson).isPresent()) {
        raise(file.get(), seen.files.get(ofFile.getKey()), ofFile.getValue()::contains);
      }
    }
    regroup(seen);
  }

  private boolean isDueToBeRaised(FileView file) {
    return file.isCurrent
        && file.replication == 1
        && (file.isOpen || file.isOptedOut)
        && !shared.troubles.of(file.id).isPresent();
  }

  /** Makes batches of leftovers. One that must leave its stripe, and has no mates, is raised. */
  void packLeftovers(boolean moreIsComing) {
    for (Piece stranded : intake.pack(moreIsComing)) {
      try {
        Optional<FileView> file = FileView.of(stranded.fileId(), shared.namespace, shared.index);
        if (file.isPresent() && file.get().blocks.contains(stranded.block())) {
          raise(file.get(), stranded.replication(), any -> false);
        }
      } catch (IOException e) {
        fail(stranded.fileId(), (short) 0, e);
      }
    }
  }

  void trim(long id) throws IOException {
    replication.trim(id);
  }
}

package org.doubler.raidnode;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.Prospect;
import org.doubler.control.Usage;
import org.doubler.raid.Cluster;
import org.doubler.raid.Decision.Condition;
import org.doubler.raid.Division;
import org.doubler.raid.Policy;
import org.doubler.raid.Shape;
import org.doubler.raid.Slot;
import org.doubler.raid.StripeView;

/** Works out one file's state, and why. It changes nothing, and runs on the caller's thread. */
final class FileInspector {
  private static final int BLOCKS_AT_A_TIME = 500;

  final FileView file;

  /** The sealed stripes that have any of its blocks as they are now. */
  final Map<StripeEntry, StripeVerdict> stripes = new LinkedHashMap<>();

  private final Shared shared;
  private final Cluster cluster;
  private final List<Block> unreadable = new ArrayList<>();
  private long replicaBytes;
  private long doomedBytes;
  private boolean lacksReplicas;

  FileInspector(Shared shared, FileView file) throws IOException {
    this.shared = shared;
    this.file = file;
    cluster = shared.agents.promptCluster();
    for (int start = 0; start < file.blocks.size(); start += BLOCKS_AT_A_TIME) {
      List<Block> some =
          file.blocks.subList(start, Math.min(file.blocks.size(), start + BLOCKS_AT_A_TIME));
      shared.namespace.read(
          () -> {
            some.forEach(this::countReplicas);
            return null;
          });
    }
    Set<Long> ids = file.blocks.stream().map(Block::getBlockId).collect(toSet());
    for (StripeEntry stripe : file.stripes.keySet()) {
      Observation seen = shared.observer.observe(stripe, cluster);
      if (stripe.isSealed()
          && liveSlots(seen.view).anyMatch(slot -> ids.contains(slot.block.getBlockId()))) {
        stripes.put(stripe, new StripeVerdict(seen, cluster, Cluster.lottery(0)));
      }
    }
  }

  private static Stream<Slot> liveSlots(StripeView view) {
    return Stream.concat(view.data(), view.prefixes.stream())
        .filter(slot -> slot.use != Slot.Use.DEAD);
  }

  private void countReplicas(Block block) {
    Slot slot = shared.observer.slotOf(0, block, cluster);
    replicaBytes += block.getNumBytes() * (slot.replicas.size() + slot.barred.size());
    doomedBytes += block.getNumBytes() * slot.barred.size();
    lacksReplicas |= slot.replicas.size() < Math.min(file.replication, cluster.nodes().size());
    boolean beingWritten = slot.use == Slot.Use.KEPT && !file.isInStripe(block);
    if (slot.isUnreadable() && !beingWritten) {
      unreadable.add(block);
    }
  }

  /** Whether Hadoop has yet to make some of the replicas that the file asks for. */
  boolean lacksReplicas() {
    return lacksReplicas;
  }

  /** Whether all its blocks are in stripes, and it asks for one replica. */
  boolean isEncoded() {
    return file.replication == 1 && file.isAllInStripes() && !file.isOpen;
  }

  FileReport report() {
    return report(replicaBytes);
  }

  /** Without the replicas that Hadoop has condemned, and has yet to delete. */
  FileReport reportOnceTrimmed() {
    return report(replicaBytes - doomedBytes);
  }

  private FileReport report(long inReplicas) {
    String code =
        stripes.isEmpty()
            ? policy().map(policy -> policy.code().toString()).orElse("")
            : stripes.values().stream()
                .map(v -> v.seen.record.code().toString())
                .distinct()
                .collect(joining(", "));
    Finding finding = damage().orElseGet(this::stage);
    return new FileReport(
        finding.state, Progress.DONE, finding.reason, code, usage(inReplicas), prospect());
  }

  /** A state, with its reason. */
  private static final class Finding {
    final State state;
    final String reason;

    Finding(State state, String reason) {
      this.state = state;
      this.reason = reason;
    }
  }

  private Optional<Finding> damage() {
    for (Block block : unreadable) {
      if (!canBeRebuilt(block)) {
        return Optional.of(
            new Finding(
                State.LOST, block.getBlockName() + " has no replica, and " + whyNotRebuilt(block)));
      }
    }
    // A stripe that a newer one has taken over from says nothing of the file.
    Optional<StripeVerdict> worst =
        stripes.values().stream()
            .filter(verdict -> file.stripeOfBlock.containsValue(verdict.seen.stripe))
            .max(Comparator.comparing(verdict -> verdict.decision.condition));
    String setback =
        worst
            .map(v -> v.seen.stripe.setback)
            .map(last -> "; the last try failed: " + last.problem)
            .orElse("");
    if (!unreadable.isEmpty()) {
      return Optional.of(
          new Finding(
              State.DEGRADED,
              unreadable.get(0).getBlockName() + " has no replica, and can be rebuilt" + setback));
    }
    if (!worst.isPresent()
        || worst.get().decision.condition == Condition.SOUND
        || file.replication > 1) {
      return Optional.empty();
    }
    StripeView view = worst.get().seen.view;
    if (worst.get().decision.condition == Condition.BADLY_PLACED) {
      return Optional.of(
          new Finding(
              State.BADLY_PLACED,
              String.format(
                  "stripe %d is not on %d nodes in %d racks, with each replica beside its link%s",
                  view.id, view.members.size(), view.code.racks(), setback)));
    }
    return Optional.of(
        new Finding(State.DEGRADED, "its own blocks can be read, but " + losses(view) + setback));
  }

  private boolean canBeRebuilt(Block block) {
    return stripes.values().stream()
        .map(verdict -> verdict.seen.view)
        .anyMatch(
            view ->
                liveSlots(view)
                    .anyMatch(slot -> slot.block.equals(block) && view.canGive(slot.index)));
  }

  private String whyNotRebuilt(Block block) {
    return stripes.values().stream()
        .map(verdict -> verdict.seen.view)
        .filter(view -> liveSlots(view).anyMatch(slot -> slot.block.equals(block)))
        .map(FileInspector::losses)
        .findFirst()
        .orElse("is in no stripe");
  }

  private static String losses(StripeView view) {
    long missing =
        view.members.stream().filter(slot -> !slot.hasSource() || slot.isUnreadable()).count();
    return String.format(
        "stripe %d lacks %d of its %d blocks, where %s can rebuild %d",
        view.id, missing, view.members.size(), view.code, view.code.parityBlocks());
  }

  /** Where the file is on its way into the layout, or out of it, leaving damage aside. */
  private Finding stage() {
    Optional<String> trouble = shared.troubles.of(file.id).map(found -> found.reason);
    if (isEncoded() && !file.isOptedOut) {
      boolean held = replicaBytes > file.length() && !file.hasOddBlocks && isHeldBySnapshot();
      if (held) {
        return new Finding(
            State.ENCODED, "an older snapshot keeps its replicas, so it saves nothing yet");
      }
      return new Finding(
          State.ENCODED, doomedBytes > 0 ? "Hadoop has yet to delete its spare replicas" : "");
    }
    if (file.isOptedOut) {
      return stripes.isEmpty()
          ? new Finding(State.REPLICATED, "unraid or setrep took it out of the layout")
          : new Finding(State.CHANGING, trouble.orElse("it is going back to replication"));
    }
    Optional<String> refusal = refusal();
    if (refusal.isPresent()) {
      return new Finding(State.REPLICATED, refusal.get());
    }
    if (file.isOpen) {
      return new Finding(State.TOO_NEW, "it is open for writing");
    }
    Optional<String> futility = futility();
    if (futility.isPresent()) {
      return new Finding(State.REPLICATED, futility.get());
    }
    if (isLonely()) {
      return new Finding(
          State.REPLICATED, "it is too small to pay for a stripe alone, and waits for other files");
    }
    long millis = policy().map(file::millisUntilCold).orElse(0L);
    if (millis > 0 && !hasBegun()) {
      return new Finding(State.TOO_NEW, "it will be old enough in " + roughly(millis));
    }
    return new Finding(State.CHANGING, trouble.orElse("it is being encoded"));
  }

  /** Why encoding it would save nothing under a policy that can be followed, if it would not. */
  Optional<String> futility() {
    if (file.blocks.isEmpty()) {
      return Optional.of("it is empty");
    }
    return file.isAllInStripes() || division().isPresent()
        ? Optional.empty()
        : Optional.of(
            "with a replication of " + file.replication + ", parity would cost more than it saves");
  }

  /** Whether it found too few stripe-mates when leftovers were last packed. */
  boolean isLonely() {
    return !hasBegun() && unencoded().stream().anyMatch(shared.intake::isLonely);
  }

  private boolean hasBegun() {
    return file.isAllInStripes()
        || file.blocks.stream().anyMatch(b -> file.isInDraft(b) || shared.intake.isQueued(b));
  }

  private static String roughly(long millis) {
    long seconds = (millis + 999) / 1000;
    long minutes = (seconds + 30) / 60;
    long hours = (minutes + 30) / 60;
    if (minutes < 120) {
      return seconds < 120 ? seconds + " s" : minutes + " minutes";
    }
    return hours < 48 ? hours + " hours" : (hours + 12) / 24 + " days";
  }

  private boolean isHeldBySnapshot() {
    try {
      return shared.namespace.read(
          () ->
              Optional.ofNullable(shared.namespace.file(file.id))
                  .filter(f -> f.getPreferredBlockReplication() > 1)
                  .isPresent());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<Policy> policy() {
    return shared.rules.policies().policyFor(file.path);
  }

  /** Why no policy will encode the file as things are, if none will. */
  Optional<String> refusal() {
    if (!file.isCurrent) {
      return Optional.of("it lives only in a snapshot");
    }
    return shared.isPaused && policy().isPresent()
        ? Optional.of("encoding is paused until resume")
        : shared.rules.refusalAt(file.path, shared.agents.cluster());
  }

  private List<Block> unencoded() {
    return file.blocks.stream().filter(block -> !file.isInStripe(block)).collect(toList());
  }

  private Optional<Recipe> recipe() {
    return policy().flatMap(policy -> shared.rules.recipeOf(policy, shared.agents.cluster()));
  }

  private Optional<Division> division() {
    return recipe()
        .flatMap(recipe -> file.divide(recipe.shape, unencoded(), file.fullReplication((short) 0)));
  }

  private Optional<Prospect> prospect() {
    Optional<Recipe> recipe = recipe();
    if (!recipe.isPresent()
        || isEncoded()
        || file.isOpen
        || !file.isCurrent
        || file.blocks.isEmpty()) {
      return Optional.empty();
    }
    Shape shape = recipe.get().shape;
    return division()
        .map(
            division ->
                new Prospect(
                    recipe.get().policy,
                    shape,
                    division.stripes().stream()
                        .mapToLong(pieces -> shape.parityBytes(pieces.get(0).length()))
                        .sum(),
                    division.leftovers()));
  }

  private Usage usage(long inReplicas) {
    Set<Long> ids = file.blocks.stream().map(Block::getBlockId).collect(toSet());
    double stripeBytes = 0;
    for (StripeVerdict verdict : stripes.values()) {
      StripeView view = verdict.seen.view;
      long all = liveSlots(view).mapToLong(slot -> slot.block.getNumBytes()).sum();
      long own =
          liveSlots(view)
              .filter(slot -> ids.contains(slot.block.getBlockId()))
              .mapToLong(slot -> slot.block.getNumBytes())
              .sum();
      stripeBytes += (double) overhead(view) * own / all;
    }
    long encodedBytes =
        file.blocks.stream().filter(file::isInStripe).mapToLong(Block::getNumBytes).sum();
    return new Usage(
        file.length(),
        encodedBytes,
        inReplicas,
        Math.round(stripeBytes),
        file.fullReplication((short) 0));
  }

  /** The parity's replicas, and the links that share no replica's files. */
  private static long overhead(StripeView view) {
    long bytes = 0;
    for (Slot slot : view.members) {
      long copies =
          Stream.concat(slot.links.stream(), slot.damagedLinks.stream())
              .filter(node -> !slot.replicas.contains(node) && !slot.barred.contains(node))
              .count();
      copies += slot.index < view.code.k() ? 0 : slot.replicas.size() + slot.barred.size();
      bytes += copies * slot.block.getNumBytes();
    }
    return bytes;
  }
}

package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.doubler.raid.Cluster;
import org.doubler.raid.CodeName;
import org.doubler.raid.Layout;
import org.doubler.raid.Member;
import org.doubler.raid.Piece;
import org.doubler.raid.Shape;
import org.doubler.raid.Slot;
import org.doubler.raid.StripeRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Begins drafts from the intake's batches, and ends them one way or the other. */
final class Drafts {
  private static final Logger LOG = LoggerFactory.getLogger(Drafts.class);
  private static final int MAX_DRAFTS = 256;
  private static final int RETRY_HEARTBEATS = 4;

  /** Each draft has tasks on several nodes at once. */
  private static final int TASKS_FOR_EACH = 3;

  private final Shared shared;
  private final Chores chores;
  private final ParityFiles parityFiles;
  private final LinkBook links;
  private final Random random = new Random();
  private int count;
  private Setback setback;

  Drafts(Shared shared, Chores chores, ParityFiles parityFiles, LinkBook links) {
    this.shared = shared;
    this.chores = chores;
    this.parityFiles = parityFiles;
    this.links = links;
  }

  int count() {
    return count;
  }

  /** Begins one, if there is a batch and the nodes have room for more work. */
  boolean beginNext() {
    int limit =
        Math.min(
            MAX_DRAFTS,
            1 + shared.agents.cluster().keepers().size() * shared.rules.tasks() / TASKS_FOR_EACH);
    boolean resting = setback != null && setback.millisToWait() > 0;
    Optional<Intake.Batch> batch =
        count < limit && !resting ? shared.intake.take() : Optional.empty();
    if (batch.isPresent()) {
      try {
        begin(batch.get());
      } catch (IOException | RuntimeException e) {
        LOG.warn(
            "Cannot begin a stripe of the policy {}: {}", batch.get().recipe.policy, e.toString());
        LOG.debug("The failure was", e);
        setback = new Setback(setback, e.toString(), false, shared.rules.heartbeatMillis);
        batch.get().pieces.forEach(piece -> tryAgain(piece.block(), piece.fileId(), e.toString()));
      }
    }
    return batch.isPresent();
  }

  private void begin(Intake.Batch batch) throws IOException {
    Cluster cluster = shared.agents.cluster();
    List<Piece> pieces = new ArrayList<>();
    List<Slot> slots = new ArrayList<>();
    shared.namespace.read(
        () -> {
          for (Piece piece : batch.pieces) {
            Slot slot = shared.observer.slotOf(0, piece.block(), cluster);
            if (slot.use == Slot.Use.STEERED
                && !slot.replicas.isEmpty()
                && isStillWanted(piece.block())) {
              long fileId = shared.namespace.stored(piece.block()).getBlockCollectionId();
              pieces.add(
                  new Piece(piece.block(), fileId, piece.replication(), piece.allowanceBytes()));
              slots.add(slot);
            }
          }
          return null;
        });
    if (pieces.size() < batch.pieces.size()) {
      pieces.forEach(piece -> shared.intake.putBack(batch.recipe, piece));
      return;
    }
    Shape shape = batch.recipe.shape;
    long longest = pieces.stream().mapToLong(Piece::length).max().getAsLong();
    StorageType parityType = shared.namespace.read(shared.observer::storageTypeOfNewParity);
    Optional<Layout> layout =
        Layout.choose(
            shape.code(), slots, parityType, shape.parityLength(longest), cluster, random);
    if (layout.isPresent()) {
      open(batch.recipe, pieces, longest, layout.get());
    } else {
      String reason = "too few nodes are answering, and have room, for a stripe of " + shape.code();
      pieces.forEach(piece -> tryAgain(piece.block(), piece.fileId(), reason));
    }
  }

  private boolean isStillWanted(Block block) {
    INodeFile file = shared.namespace.file(shared.namespace.stored(block).getBlockCollectionId());
    List<StripeEntry> stripes = shared.index.withBlockId(block);
    boolean dependsOnOne = !stripes.isEmpty() && Namespace.leastReplication(file) < 2;
    return stripes.stream().allMatch(StripeEntry::isSealed)
        && (dependsOnOne
            || (!file.isUnderConstruction() && shared.observer.isMeantToBeEncoded(file)));
  }

  private void open(Recipe recipe, List<Piece> pieces, long longest, Layout layout)
      throws IOException {
    CodeName code = recipe.shape.code();
    List<Member> members = new ArrayList<>();
    for (int at = 0; at < pieces.size(); at++) {
      Piece piece = pieces.get(at);
      members.add(
          new Member(layout.indexOf(at), piece.block(), piece.fileId(), piece.replication()));
    }
    members.sort(Comparator.comparingInt(Member::index));
    List<DatanodeDescriptor> parityNodes =
        IntStream.range(code.k(), code.n())
            .mapToObj(index -> shared.agents.descriptor(layout.nodeAt(index).id()))
            .collect(toList());
    Map<Long, Block> parity = parityFiles.allocate(parityNodes, recipe.shape.parityLength(longest));
    int index = code.k();
    for (Block block : parity.values()) {
      members.add(new Member(index++, block, 0, (short) 0));
    }
    Map<Integer, String> planned = new HashMap<>();
    members.forEach(member -> planned.put(member.index(), layout.nodeAt(member.index()).id()));
    StripeRecord record =
        new StripeRecord(recipe.policy, recipe.shape, recipe.shape.subStripBytes(longest), members);
    List<Long> files = new ArrayList<>(parity.keySet());
    StripeEntry stripe = new StripeEntry(files.get(0), new Draft(record, planned, files));
    shared.index.add(stripe);
    chores.changed(stripe);
    count++;
  }

  void seal(StripeEntry stripe) throws IOException {
    byte[] record = stripe.draft.record.toBytes();
    stripe.seal(parityFiles.seal(stripe.id, stripe.draft, record));
    setback = null;
    count--;
    chores.changed(stripe);
  }

  void abandon(StripeEntry stripe, String reason) throws IOException {
    for (long id : stripe.draft.parityFiles) {
      parityFiles.delete(id);
    }
    // Many drafts may fail of one cause, which counts once.
    if (stripe.setback != null && (setback == null || setback.millisToWait() <= 0)) {
      setback = new Setback(setback, reason, false, shared.rules.heartbeatMillis);
    }
    LOG.info("Gave up the draft of stripe {}: {}", stripe.id, reason);
    links.releaseAll(stripe);
    shared.index.remove(stripe);
    stripe.isRetired = true;
    count--;
    stripe.record().data().forEach(member -> tryAgain(member.block(), member.fileId(), reason));
  }

  private void tryAgain(Block block, long fileId, String reason) {
    long afterMillis = RETRY_HEARTBEATS * shared.rules.heartbeatMillis;
    shared.troubles.note(fileId, reason, false);
    chores.fileDue(fileId, afterMillis);
    shared.index.withBlockId(block).forEach(older -> chores.later(older, afterMillis));
  }
}

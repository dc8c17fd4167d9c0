package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.apache.hadoop.util.Time;
import org.doubler.raid.Division;
import org.doubler.raid.Member;
import org.doubler.raid.Policy;
import org.doubler.raid.Shape;
import org.doubler.raid.StripeRecord;

/** One file at one moment, and the stripes that its blocks are in. */
final class FileView {
  final long id;
  final String path;
  final boolean isCurrent;
  final boolean isOpen;
  final boolean isOptedOut;
  final short replication;
  final long modifiedMillis;
  final List<Block> blocks = new ArrayList<>();

  /** Whether some block is told to have more replicas than the file is, or fewer. */
  final boolean hasOddBlocks;

  /** The newest sealed stripe of each block that is a member of one, by the block's ID. */
  final Map<Long, StripeEntry> stripeOfBlock = new HashMap<>();

  /** Every stripe and draft that has any generation of any of its blocks. */
  final Map<StripeEntry, StripeRecord> stripes = new LinkedHashMap<>();

  private final Set<Long> inDrafts = new HashSet<>();
  private short former;

  /** The lock must be held. {@link #findStripes} comes next, and needs none. */
  FileView(INodeFile file, BlockInfo[] itsBlocks) {
    id = file.getId();
    isCurrent = Namespace.isCurrent(file);
    path = file.getFullPathName();
    isOpen = file.isUnderConstruction();
    isOptedOut = Namespace.isOptedOut(file);
    replication = file.getFileReplication();
    modifiedMillis = file.getModificationTime();
    short preferred = file.getPreferredBlockReplication();
    boolean odd = false;
    for (BlockInfo block : itsBlocks) {
      odd |= block.getReplication() != preferred;
      if (block.getNumBytes() > 0) {
        blocks.add(new Block(block));
      }
    }
    hasOddBlocks = odd;
  }

  /** Nothing if the inode is gone, or is not a file of ordinary blocks. */
  static Optional<FileView> of(long id, Namespace namespace, StripeIndex index) throws IOException {
    Optional<FileView> view =
        namespace.read(
            () ->
                Optional.ofNullable(namespace.file(id))
                    .map(file -> new FileView(file, file.getBlocks())));
    view.ifPresent(found -> found.findStripes(index));
    return view;
  }

  void findStripes(StripeIndex index) {
    for (Block block : blocks) {
      for (StripeEntry stripe : index.withBlockId(block)) {
        StripeRecord record = stripes.computeIfAbsent(stripe, StripeEntry::record);
        boolean isMember =
            record.memberFor(block).filter(m -> m.length() == block.getNumBytes()).isPresent();
        if (isMember && stripe.isSealed()) {
          stripeOfBlock.putIfAbsent(block.getBlockId(), stripe);
        } else if (isMember) {
          inDrafts.add(block.getBlockId());
        }
        OptionalInt prefixOf = StripeIndex.indexOf(stripe, record, block);
        for (Member member : record.data()) {
          if (member.block().equals(block) || prefixOf.equals(OptionalInt.of(member.index()))) {
            former = (short) Math.max(former, member.formerReplication());
          }
        }
      }
    }
  }

  /** What it has now, or, at one replica, what it had before it was encoded if a stripe knows. */
  short fullReplication(short otherwise) {
    return replication > 1 ? replication : (short) Math.max(1, former > 0 ? former : otherwise);
  }

  boolean isInStripe(Block block) {
    return stripeOfBlock.containsKey(block.getBlockId());
  }

  boolean isInDraft(Block block) {
    return inDrafts.contains(block.getBlockId());
  }

  boolean isAllInStripes() {
    return !blocks.isEmpty() && stripeOfBlock.size() == blocks.size();
  }

  long length() {
    return blocks.stream().mapToLong(Block::getNumBytes).sum();
  }

  /** How long until it is as old as {@code policy} asks. Not positive once it is. */
  long millisUntilCold(Policy policy) {
    return modifiedMillis + policy.after().toMillis() - Time.now();
  }

  /** Its {@code chosen} blocks, as stripes and leftovers. Nothing if that would not pay. */
  Optional<Division> divide(Shape shape, List<Block> chosen, short fullReplication) {
    long chosenBytes = chosen.stream().mapToLong(Block::getNumBytes).sum();
    return Division.of(shape, id, fullReplication, chosen, Math.max(0, length() - chosenBytes));
  }
}

package org.doubler.lab;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.raid.Home;
import org.doubler.raid.Member;
import org.doubler.raid.StripeRecord;

/**
 * The RAID layout at one moment, pieced together from HDFS's listings and the running nodes' disks.
 * Of DoubleR it uses only the format of a record. Each judgement names the first thing that is
 * wrong, or nothing.
 */
public final class Census {
  private final Namespace namespace;
  private final Map<Node, NodeDisk> disks = new LinkedHashMap<>();
  private final Map<String, FileBlock> blocksByName = new HashMap<>();
  private final Map<String, Map<Node, Path>> linksByName = new HashMap<>();
  private final List<RaidStripe> stripes = new ArrayList<>();

  Census(Namespace namespace, Collection<Node> running, Collection<String> otherPools)
      throws IOException {
    this.namespace = namespace;
    for (List<FileBlock> file : namespace.files.values()) {
      file.forEach(block -> blocksByName.putIfAbsent(nameOf(block), block));
    }
    for (Node node : running) {
      disks.put(node, new NodeDisk(node, otherPools));
      for (Path link : disks.get(node).links) {
        linksByName
            .computeIfAbsent(link.getFileName().toString(), unused -> new LinkedHashMap<>())
            .put(node, link);
      }
    }
    for (Map.Entry<String, byte[]> record : namespace.records.entrySet()) {
      if (record.getValue() != null) {
        stripes.add(stripe(record.getKey(), StripeRecord.fromBytes(record.getValue())));
      }
    }
  }

  private RaidStripe stripe(String path, StripeRecord record) {
    long id = namespace.stripeIds.get(path);
    List<StripeMember> members = new ArrayList<>();
    for (Member member : record.members()) {
      String name = nameOf(member.block());
      members.add(
          new StripeMember(
              member,
              blocksByName.get(name),
              linksByName.getOrDefault(id + "_" + name, Collections.emptyMap())));
    }
    return new RaidStripe(id, path, record, members);
  }

  private static String nameOf(FileBlock block) {
    return nameOf(block.block().getLocalBlock());
  }

  private static String nameOf(Block block) {
    return block.getBlockId() + "_" + block.getGenerationStamp();
  }

  public List<RaidStripe> stripes() {
    return Collections.unmodifiableList(stripes);
  }

  /** Those with a block of a file, or of any file under a folder, in the order of the blocks. */
  public List<RaidStripe> stripes(String path) {
    Map<String, List<RaidStripe>> byBlock = stripesByBlock();
    return blocks(path).stream()
        .flatMap(block -> byBlock.getOrDefault(nameOf(block), Collections.emptyList()).stream())
        .distinct()
        .collect(toList());
  }

  private Map<String, List<RaidStripe>> stripesByBlock() {
    Map<String, List<RaidStripe>> byBlock = new HashMap<>();
    for (RaidStripe stripe : stripes) {
      for (Member member : stripe.record().data()) {
        byBlock.computeIfAbsent(nameOf(member.block()), unused -> new ArrayList<>()).add(stripe);
      }
    }
    return byBlock;
  }

  /** The blocks of a file, or of every file under a folder. Parity and snapshots must be named. */
  public List<FileBlock> blocks(String path) {
    List<FileBlock> blocks = new ArrayList<>();
    namespace.files.forEach(
        (file, itsBlocks) -> {
          if (Namespace.isWithin(file, path) && (!isAside(file) || isAside(path))) {
            blocks.addAll(itsBlocks);
          }
        });
    return blocks;
  }

  private static boolean isAside(String path) {
    return Namespace.isWithin(path, Home.FOLDER) || isInSnapshot(path);
  }

  private static boolean isInSnapshot(String path) {
    return (path + "/").contains("/.snapshot/");
  }

  /** The parity files of stripes that are still being made. */
  public List<String> drafts() {
    return namespace.files.keySet().stream()
        .filter(file -> Namespace.isWithin(file, Home.DRAFTS))
        .collect(toList());
  }

  /** On the running nodes, in replicas and links, with each inode once and no checksum files. */
  public long diskBytes() {
    return disks.values().stream().mapToLong(NodeDisk::bytes).sum();
  }

  /** Why not every block of {@code path} has one replica, in a whole and well placed stripe. */
  public Optional<String> notEncoded(String path) throws IOException {
    List<FileBlock> blocks = blocks(path);
    if (blocks.isEmpty()) {
      return Optional.of(path + " has no blocks");
    }
    Map<String, List<RaidStripe>> byBlock = stripesByBlock();
    for (FileBlock block : blocks) {
      int count = byBlock.getOrDefault(nameOf(block), Collections.emptyList()).size();
      if (count != 1) {
        return Optional.of(block + " is in " + count + " stripes");
      }
      if (block.replication() != 1) {
        return Optional.of(block.file() + " has a replication of " + block.replication());
      }
    }
    for (RaidStripe stripe : stripes(path)) {
      Optional<String> found = first(deadMember(stripe), stripe.damage(), stripe.misplacement());
      if (found.isPresent()) {
        return found;
      }
      for (StripeMember member : stripe.members()) {
        if (member.block().flaw().isPresent()) {
          return member.block().flaw();
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Why not every block of {@code path} has two or more replicas, as asked, and is in no stripe.
   */
  public Optional<String> notReplicated(String path) {
    for (FileBlock block : blocks(path)) {
      if (block.replication() == 1) {
        return Optional.of(block.file() + " has a replication of 1");
      }
      if (block.flaw().isPresent()) {
        return block.flaw();
      }
    }
    return stripes(path).stream().findFirst().map(stripe -> stripe + " still has a block of it");
  }

  /** A block with fewer good replicas than its file asks for, or a live member with no link. */
  public Optional<String> damage() throws IOException {
    for (FileBlock block : blocksByName.values()) {
      long good = block.nodes().stream().filter(Node::isRunning).count();
      if (good < block.replication() && !Namespace.isWithin(block.file(), Home.DRAFTS)) {
        return block.flaw();
      }
    }
    for (RaidStripe stripe : stripes) {
      Optional<String> found = stripe.damage();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** A stripe that does not lie as its code intends. */
  public Optional<String> misplacement() throws IOException {
    for (RaidStripe stripe : stripes) {
      Optional<String> found = stripe.misplacement();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** Anything in HDFS or on a running node's disk that the live files and stripes do not need. */
  public Optional<String> litter() throws IOException {
    return first(
        drafts().stream().findFirst().map(draft -> "there is the draft " + draft),
        needlessParity(),
        needlessReplica(),
        needlessLink(),
        needlessBlockFile());
  }

  private Optional<String> needlessParity() {
    for (Map.Entry<String, byte[]> record : namespace.records.entrySet()) {
      if (record.getValue() == null) {
        return Optional.of(record.getKey() + " has no record");
      }
    }
    for (RaidStripe stripe : stripes) {
      if (deadMember(stripe).isPresent()) {
        return deadMember(stripe);
      }
    }
    return stripesByBlock().entrySet().stream()
        .filter(block -> block.getValue().size() > 1)
        .findFirst()
        .map(block -> "blk_" + block.getKey() + " is in each of " + block.getValue());
  }

  private static Optional<String> deadMember(RaidStripe stripe) {
    return stripe.members().stream()
        .filter(member -> !member.isLive())
        .findFirst()
        .map(member -> stripe + " still has " + member);
  }

  /** A snapshot may keep more replicas than the file asks for. */
  private Optional<String> needlessReplica() {
    Set<String> inSnapshots =
        namespace.files.values().stream()
            .flatMap(List::stream)
            .filter(block -> isInSnapshot(block.file()))
            .map(Census::nameOf)
            .collect(toSet());
    return blocksByName.values().stream()
        .filter(block -> block.replicas().size() > block.replication())
        .filter(block -> !inSnapshots.contains(nameOf(block)))
        .findFirst()
        .flatMap(FileBlock::flaw);
  }

  private Optional<String> needlessLink() throws IOException {
    Set<Path> needed = new HashSet<>();
    for (RaidStripe stripe : stripes) {
      for (StripeMember member : stripe.members()) {
        member.holder().map(member::linkFile).ifPresent(needed::add);
      }
    }
    new ArrayList<>(needed).forEach(link -> needed.add(NodeDisk.metaOfLink(link)));
    return disks.values().stream()
        .flatMap(disk -> disk.links.stream())
        .filter(link -> !needed.contains(link))
        .findFirst()
        .map(link -> "no stripe needs the link " + link);
  }

  private Optional<String> needlessBlockFile() {
    Map<String, FileBlock> byFileName = new HashMap<>();
    blocksByName.values().forEach(block -> byFileName.put(block.block().getBlockName(), block));
    for (Map.Entry<Node, NodeDisk> disk : disks.entrySet()) {
      if (!disk.getValue().temporary.isEmpty()) {
        return Optional.of("there is the temporary file " + disk.getValue().temporary.get(0));
      }
      for (Path file : disk.getValue().finalized) {
        FileBlock block = byFileName.get(file.getFileName().toString());
        // The blocks of striped files have negative IDs, and are none of this layout's business.
        boolean striped = file.getFileName().toString().startsWith("blk_-");
        if (!striped && (block == null || !block.isListedOn(disk.getKey()))) {
          return Optional.of("the NameNode does not list " + file);
        }
      }
    }
    return Optional.empty();
  }

  @SafeVarargs
  static Optional<String> first(Optional<String>... findings) {
    for (Optional<String> finding : findings) {
      if (finding.isPresent()) {
        return finding;
      }
    }
    return Optional.empty();
  }
}

package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.BlockLocalPathInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.CorruptMetaHeaderException;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.doubler.config.Warnings;
import org.doubler.control.LinkName;
import org.doubler.control.LinkNews;
import org.doubler.repair.ReplicaReader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The links that this node keeps for one block pool, and the news of them that the RaidNode has not
 * heard. A link shares its replica's files, and keeps their bytes when Hadoop deletes or rewrites
 * the replica. Only the RaidNode's word removes one.
 */
final class Links {
  private static final Logger LOG = LoggerFactory.getLogger(Links.class);

  /** Reads a link that is not installed yet, and throws unless it is the member. */
  interface Check {
    void on(ReplicaReader reader) throws IOException;
  }

  private static final class Link {
    final LinkName name;
    final FsVolumeSpi volume;
    volatile boolean damaged;
    volatile boolean hadReplica = true;

    Link(LinkName name, FsVolumeSpi volume) {
      this.name = name;
      this.volume = volume;
    }
  }

  private final DataNode dataNode;
  private final String pool;

  /** A block is in two stripes while one replaces the other. Each list is immutable. */
  private final Map<Long, List<Link>> byBlock = new ConcurrentHashMap<>();

  private final Map<LinkName, LinkNews.State> news = new LinkedHashMap<>();
  private final Set<FsVolumeSpi> volumes = ConcurrentHashMap.newKeySet();
  private final Object listing = new Object();
  private Iterator<List<Link>> inMemoryAudit = Collections.emptyIterator();
  private Iterator<List<Link>> onDiskAudit = Collections.emptyIterator();

  Links(DataNode dataNode, String pool) {
    this.dataNode = dataNode;
    this.pool = pool;
  }

  /** Takes in the links of disks that have come, and gives up those of disks that have gone. */
  void followDisks() throws IOException {
    // Listing a disk deletes its unfinished links, so no disk may be listed twice.
    synchronized (listing) {
      listDisks();
    }
  }

  private void listDisks() throws IOException {
    try (FsDatasetSpi.FsVolumeReferences present = dataset().getFsVolumeReferences()) {
      Set<FsVolumeSpi> gone = new HashSet<>(volumes);
      present.forEach(gone::remove);
      // First, or the links of a disk that was put back would look like second copies.
      if (volumes.removeAll(gone)) {
        all().filter(link -> gone.contains(link.volume)).forEach(this::forget);
      }
      for (FsVolumeSpi volume : present) {
        if (!volumes.contains(volume) && LinkFiles.canHold(volume)) {
          load(volume);
        }
      }
    }
  }

  private void load(FsVolumeSpi volume) {
    try {
      for (LinkName name : LinkFiles.recover(volume, pool)) {
        if (find(name).isPresent()) {
          // A crash between making a link on one disk and deleting it on another.
          LinkFiles.of(volume, pool, name).delete();
        } else {
          remember(new Link(name, volume));
        }
      }
      volumes.add(volume);
    } catch (IOException | UncheckedIOException e) {
      Warnings.once("DoubleR cannot list its links on " + volume + ": " + e);
      dataNode.checkDiskErrorAsync(volume);
    }
  }

  /** Whether this node has the finalized replica of this very generation. */
  boolean hasReplica(Block block) {
    return dataset().isValidBlock(new ExtendedBlock(pool, block));
  }

  boolean isEmpty() {
    return byBlock.isEmpty();
  }

  /** Links this node's replica, in place of any link of that name. */
  void linkReplica(LinkName name, Block member, Check check) throws IOException {
    ExtendedBlock block = new ExtendedBlock(pool, new Block(member));
    FsVolumeSpi volume = dataset().getVolume(block);
    if (volume == null) {
      throw new IOException("the replica of " + member + " has gone");
    }
    BlockLocalPathInfo replica = dataset().getBlockLocalPathInfo(block);
    LinkFiles made = temporary(volume);
    try {
      Files.createLink(made.meta, Paths.get(replica.getMetaPath()));
      Files.createLink(made.data, Paths.get(replica.getBlockPath()));
      try (DiskReader reader = new DiskReader(dataNode, made, member)) {
        check.on(reader);
      }
      // An append that began first saw no link to break, and is writing into these very files.
      if (!hasReplica(member)) {
        throw new IOException(member + " changed while it was being linked");
      }
      install(name, made);
      // After a rollback Hadoop reuses IDs and stamps, and encoding must not read an older link.
      linksTo(member).filter(other -> !other.name.equals(name)).forEach(this::checkFiles);
    } finally {
      made.delete();
    }
  }

  /** A place for a member that no file has any more, on the disk with the most room. */
  LinkFiles temporaryWithRoom(long bytes) throws IOException {
    followDisks();
    FsVolumeSpi best = null;
    long most = bytes;
    for (FsVolumeSpi volume : volumes) {
      if (volume.getAvailable() >= most) {
        best = volume;
        most = volume.getAvailable();
      }
    }
    if (best == null) {
      throw new IOException("no disk has room for " + bytes + " bytes");
    }
    return temporary(best);
  }

  private LinkFiles temporary(FsVolumeSpi volume) throws IOException {
    if (!volumes.contains(volume)) {
      // Hadoop uses a new disk at once, and the poller may not have seen it yet.
      followDisks();
    }
    if (LinkFiles.canHold(volume) && !volumes.contains(volume)) {
      throw new IOException("the links on " + volume + " have not been listed yet");
    }
    return LinkFiles.temporary(volume, pool);
  }

  void install(LinkName name, LinkFiles made) throws IOException {
    Optional<Link> elsewhere = find(name).filter(old -> old.volume != made.volume);
    if (elsewhere.isPresent() && elsewhere.get().damaged) {
      // First, since after a crash there is no telling which of two is the sound one.
      filesOf(elsewhere.get()).delete();
    }
    made.install(LinkFiles.of(made.volume, pool, name));
    remember(new Link(name, made.volume));
    if (elsewhere.isPresent()) {
      filesOf(elsewhere.get()).delete();
    }
  }

  void release(LinkName name) {
    Optional<Link> link = find(name);
    try {
      if (link.isPresent()) {
        filesOf(link.get()).delete();
        forget(link.get());
      }
    } catch (IOException e) {
      LOG.warn("Cannot delete the link {}: {}", name, e.toString());
      dataNode.checkDiskErrorAsync(link.get().volume);
    }
  }

  /** Opens exactly this generation of a block: a link to it, or else its replica. */
  DiskReader open(Block member) throws IOException {
    Optional<Link> link = linksTo(member).min(Comparator.comparing(each -> each.damaged));
    if (!link.isPresent() || (link.get().damaged && hasReplica(member))) {
      return new DiskReader(dataNode, new ExtendedBlock(pool, member));
    }
    try {
      return new DiskReader(dataNode, filesOf(link.get()), member);
    } catch (ChecksumException | NoSuchFileException | CorruptMetaHeaderException e) {
      reportDamage(member);
      throw e;
    }
  }

  /** Tells the NameNode of the replica, and the RaidNode of the links, that failed to read. */
  void reportDamage(Block member) throws IOException {
    List<Link> links = linksTo(member).collect(toList());
    links.forEach(this::markDamaged);
    if (hasReplica(member) && (links.isEmpty() || links.stream().anyMatch(this::isTheReplica))) {
      dataNode.reportBadBlocks(new ExtendedBlock(pool, member));
    }
  }

  /**
   * Looks at the next few links. One whose replica came or went is news, as its stripe may need
   * work. Looking at a disk costs seeks, so far fewer get that.
   */
  void audit(int inMemory, int onDisk) {
    inMemoryAudit = audit(inMemoryAudit, inMemory, this::compareWithReplica);
    onDiskAudit = audit(onDiskAudit, onDisk, this::checkFiles);
  }

  private Iterator<List<Link>> audit(Iterator<List<Link>> from, int count, Consumer<Link> look) {
    Iterator<List<Link>> rest = from.hasNext() ? from : byBlock.values().iterator();
    for (int left = count; left > 0 && rest.hasNext(); left--) {
      rest.next().forEach(look);
    }
    return rest;
  }

  private void compareWithReplica(Link link) {
    FsVolumeSpi volume = dataset().getVolume(new ExtendedBlock(pool, link.name.block()));
    if (link.hadReplica != (volume != null) || (volume != null && volume != link.volume)) {
      link.hadReplica = volume != null;
      checkFiles(link);
      tell(link);
    }
  }

  /** A link that has parted from its replica, as on a move between disks, doubles the space. */
  private void checkFiles(Link link) {
    Path data = filesOf(link).data;
    if (!Files.exists(data)) {
      // Nobody reads cold blocks, so Hadoop may not notice for hours that their disk has failed.
      dataNode.checkDiskErrorAsync(link.volume);
      if (Files.notExists(data)) {
        markDamaged(link);
      }
    } else if (hasReplica(link.name.block()) && !(isBesideReplica(link) && isTheReplica(link))) {
      if (hasReplica(link.name.block())) {
        markDamaged(link);
      }
    }
  }

  /** Between two volumes of one file system Hadoop moves the inode, and each would count it. */
  private boolean isBesideReplica(Link link) {
    return dataset().getVolume(new ExtendedBlock(pool, link.name.block())) == link.volume;
  }

  private boolean isTheReplica(Link link) {
    try {
      ExtendedBlock block = new ExtendedBlock(pool, link.name.block());
      Path replica = Paths.get(dataset().getBlockLocalPathInfo(block).getBlockPath());
      return Files.isSameFile(replica, filesOf(link).data);
    } catch (IOException eitherIsGone) {
      return false;
    }
  }

  private void markDamaged(Link link) {
    link.damaged = true;
    tell(link);
  }

  /** For a RaidNode that knows nothing of this node. */
  synchronized void tellAll() {
    news.clear();
    all().forEach(this::tell);
  }

  synchronized boolean hasNews() {
    return !news.isEmpty();
  }

  synchronized List<LinkNews> takeNews(int limit) {
    List<LinkNews> taken = new ArrayList<>();
    Iterator<Map.Entry<LinkName, LinkNews.State>> oldest = news.entrySet().iterator();
    while (oldest.hasNext() && taken.size() < limit) {
      Map.Entry<LinkName, LinkNews.State> next = oldest.next();
      taken.add(new LinkNews(next.getKey(), next.getValue()));
      oldest.remove();
    }
    return taken;
  }

  private synchronized void tell(Link link) {
    if (find(link.name).orElse(null) == link) {
      news.put(link.name, link.damaged ? LinkNews.State.DAMAGED : LinkNews.State.HELD);
    }
  }

  private synchronized void remember(Link link) {
    List<Link> links = othersOfItsBlock(link);
    links.add(link);
    byBlock.put(link.name.block().getBlockId(), links);
    tell(link);
  }

  private synchronized void forget(Link link) {
    long blockId = link.name.block().getBlockId();
    List<Link> others = othersOfItsBlock(link);
    if (others.isEmpty()) {
      byBlock.remove(blockId);
    } else {
      byBlock.put(blockId, others);
    }
    news.put(link.name, LinkNews.State.GONE);
  }

  private List<Link> othersOfItsBlock(Link link) {
    List<Link> others = new ArrayList<>(1);
    ofBlock(link.name.block()).filter(other -> !other.name.equals(link.name)).forEach(others::add);
    return others;
  }

  private Optional<Link> find(LinkName name) {
    return ofBlock(name.block()).filter(link -> link.name.equals(name)).findFirst();
  }

  private Stream<Link> linksTo(Block member) {
    return ofBlock(member).filter(link -> Block.matchingIdAndGenStamp(link.name.block(), member));
  }

  private Stream<Link> ofBlock(Block block) {
    return byBlock.getOrDefault(block.getBlockId(), Collections.emptyList()).stream();
  }

  private Stream<Link> all() {
    return byBlock.values().stream().flatMap(List::stream);
  }

  private LinkFiles filesOf(Link link) {
    return LinkFiles.of(link.volume, pool, link.name);
  }

  private FsDatasetSpi<?> dataset() {
    return dataNode.getFSDataset();
  }
}

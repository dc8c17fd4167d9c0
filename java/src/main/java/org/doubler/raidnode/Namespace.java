package org.doubler.raidnode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAccumulator;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.UnresolvedLinkException;
import org.apache.hadoop.fs.XAttrSetFlag;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.XAttrHelper;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.namenode.FSDirectory;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.INodeDirectory;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.apache.hadoop.hdfs.server.namenode.INodeId;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.XAttrFeature;
import org.apache.hadoop.hdfs.server.namenode.snapshot.FileDiff;
import org.apache.hadoop.hdfs.server.namenode.snapshot.Snapshot;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocols;
import org.apache.hadoop.hdfs.util.ReadOnlyList;
import org.apache.hadoop.security.AccessControlException;
import org.doubler.hadoop.NameNodeCalls;
import org.doubler.raid.Blocks;
import org.doubler.raid.Home;

/** The NameNode's files and blocks. Methods that give or take an inode need the lock held. */
final class Namespace {
  /** Work under the namesystem's lock. It must be brief: all of HDFS may be waiting. */
  interface Locked<T> {
    T run() throws IOException;
  }

  private static final byte[] OFF = "off".getBytes(StandardCharsets.UTF_8);
  private static final byte[] ON = "on".getBytes(StandardCharsets.UTF_8);

  final FSNamesystem system;
  final BlockManager blocks;
  final NameNodeCalls calls;
  final boolean checksPermissions;

  /** For the monitor's thread alone. On a handler's they would count as its caller's retries. */
  final NamenodeProtocols rpc;

  private final LongAccumulator longestLockNanos = new LongAccumulator(Math::max, 0);

  Namespace(NameNode nameNode) throws ReflectiveOperationException {
    system = nameNode.getNamesystem();
    blocks = system.getBlockManager();
    calls = new NameNodeCalls(nameNode);
    rpc = nameNode.getRpcServer();
    checksPermissions =
        nameNode
            .getConf()
            .getBoolean(
                DFSConfigKeys.DFS_PERMISSIONS_ENABLED_KEY,
                DFSConfigKeys.DFS_PERMISSIONS_ENABLED_DEFAULT);
  }

  <T> T read(Locked<T> work) throws IOException {
    system.readLock();
    long began = System.nanoTime();
    try {
      return work.run();
    } finally {
      longestLockNanos.accumulate(System.nanoTime() - began);
      system.readUnlock("doubler");
    }
  }

  /** Returns when what the work logged is durable. */
  <T> T write(Locked<T> work) throws IOException {
    T result;
    system.writeLock();
    long began = System.nanoTime();
    try {
      if (!isWritable()) {
        throw new IOException("the NameNode is in safe mode, or not active");
      }
      result = work.run();
    } finally {
      longestLockNanos.accumulate(System.nanoTime() - began);
      system.writeUnlock("doubler");
    }
    system.getEditLog().logSync();
    return result;
  }

  /** Hadoop keeps its repair queues only while it is active, started and not shutting down. */
  boolean isWritable() {
    return blocks.isPopulatingReplQueues() && !system.isInSafeMode();
  }

  long longestLockMicros() {
    return longestLockNanos.get() / 1000;
  }

  String pool() {
    return system.getBlockPoolId();
  }

  /** Null if there is none. It may live only in a snapshot. */
  INode inode(long id) {
    return system.getFSDirectory().getInode(id);
  }

  /** Null if there is none. */
  INode inode(String path) throws IOException {
    try {
      return system.getFSDirectory().getINode(path);
    } catch (AccessControlException | UnresolvedLinkException | ParentNotDirectoryException e) {
      // With no user to check, Hadoop says so of a path that leads through a file.
      return null;
    }
  }

  /** Null unless the inode is a file of ordinary blocks. */
  INodeFile file(long id) {
    INode inode = inode(id);
    return inode != null && inode.isFile() && !inode.asFile().isStriped() ? inode.asFile() : null;
  }

  long lastInodeId() {
    return system.getFSDirectory().getLastInodeId();
  }

  /** Null unless a file has this very generation of the block. */
  BlockInfo stored(Block block) {
    BlockInfo stored = blocks.getStoredBlock(block);
    boolean same =
        stored != null
            && !stored.isDeleted()
            && (stored.isComplete()
                ? Blocks.same(stored, block)
                : Block.matchingIdAndGenStamp(stored, block));
    return same && file(stored.getBlockCollectionId()) != null ? stored : null;
  }

  /** A path that follows the inode through renames. */
  static String pathById(long id) {
    return "/.reserved/.inodes/" + id;
  }

  /** Whether the inode is in the tree as it is now, and not only in a snapshot. */
  static boolean isCurrent(INode inode) {
    for (INode child = inode; child.getId() != INodeId.ROOT_INODE_ID; child = child.getParent()) {
      INodeDirectory parent = child.getParent();
      INode found =
          parent == null
              ? null
              : parent.getChild(child.getLocalNameBytes(), Snapshot.CURRENT_STATE_ID);
      if (found == null || found.getId() != child.getId()) {
        return false;
      }
    }
    return true;
  }

  /** Whether a snapshot would keep the file's present replication. */
  boolean isInSnapshot(INodeFile file) throws IOException {
    int latest =
        system
            .getFSDirectory()
            .getINodesInPath(file.getFullPathName(), FSDirectory.DirOp.READ)
            .getLatestSnapshotId();
    return file.isInLatestSnapshot(latest);
  }

  /** The least that the file's replication can become by deleting it or any of its snapshots. */
  static short leastReplication(INodeFile file) {
    short least = file.getFileReplication();
    if (file.getDiffs() != null) {
      for (FileDiff diff : file.getDiffs()) {
        least = (short) Math.min(least, file.getFileReplication(diff.getSnapshotId()));
      }
    }
    return least;
  }

  static Optional<byte[]> xattr(INode inode, String name) {
    return xattr(inode.getXAttrFeature(), name);
  }

  /** It needs no lock: Hadoop replaces an inode's {@code xattrs}, and never changes them. */
  static Optional<byte[]> xattr(XAttrFeature xattrs, String name) {
    return Optional.ofNullable(xattrs)
        .map(all -> all.getXAttr(name))
        .map(xattr -> xattr.getValue() == null ? new byte[0] : xattr.getValue());
  }

  void setXAttr(long id, String name, byte[] value) throws IOException {
    rpc.setXAttr(
        pathById(id),
        XAttrHelper.buildXAttr(name, value),
        EnumSet.of(XAttrSetFlag.CREATE, XAttrSetFlag.REPLACE));
  }

  /** Whether {@code unraid} has taken the inode, or a folder above it, out of the layout. */
  static boolean isOptedOut(INode inode) {
    for (INode at = inode; at != null; at = at.getParent()) {
      Optional<byte[]> choice = xattr(at, Home.CHOICE_XATTR);
      if (choice.isPresent()) {
        return Arrays.equals(choice.get(), OFF);
      }
    }
    return false;
  }

  /** Marks the inode only where it must differ from its folder. It takes the lock itself. */
  void setOptedOut(long id, boolean out) throws IOException {
    Optional<Boolean> inherited =
        read(
            () ->
                Optional.ofNullable(inode(id))
                    .filter(inode -> isCurrent(inode) && isOptedOut(inode) != out)
                    .map(inode -> isOptedOut(inode.getParent())));
    if (inherited.isPresent() && inherited.get() == out) {
      rpc.removeXAttr(pathById(id), XAttrHelper.buildXAttr(Home.CHOICE_XATTR));
    } else if (inherited.isPresent()) {
      setXAttr(id, Home.CHOICE_XATTR, out ? OFF : ON);
    }
  }

  /** The next few entries of a folder, after the one named {@code after}. */
  static List<INode> children(INodeDirectory folder, byte[] after, int limit) {
    ReadOnlyList<INode> all = folder.getChildrenList(Snapshot.CURRENT_STATE_ID);
    int found = after.length == 0 ? -1 : ReadOnlyList.Util.binarySearch(all, after);
    int first = found >= 0 ? found + 1 : -found - 1;
    List<INode> next = new ArrayList<>();
    for (int at = first; at < all.size() && next.size() < limit; at++) {
      next.add(all.get(at));
    }
    return next;
  }
}

package org.doubler.raidnode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.CryptoProtocolVersion;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.AddBlockFlag;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.XAttrFeature;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocols;
import org.apache.hadoop.io.EnumSetWritable;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.Time;
import org.doubler.model.Fields;
import org.doubler.raid.Home;
import org.doubler.wire.Nodes;

/** The layout's own files in HDFS. Only the monitor uses it. */
final class ParityFiles {
  private static final FsPermission PRIVATE_FOLDER = new FsPermission((short) 0700);
  private static final FsPermission PRIVATE_FILE = new FsPermission((short) 0600);
  private static final int AGENTS_VERSION = 1;
  private static final int BLOCK_SIZE_UNIT = 1 << 20;

  private final Namespace namespace;
  private final NamenodeProtocols rpc;
  private final long minBlockBytes;
  private final String leaseHolder = "DoubleR-" + UUID.randomUUID();
  private long filesMade;

  ParityFiles(Namespace namespace, Configuration conf) {
    this.namespace = namespace;
    rpc = namespace.rpc;
    minBlockBytes =
        conf.getLongBytes(
            DFSConfigKeys.DFS_NAMENODE_MIN_BLOCK_SIZE_KEY,
            DFSConfigKeys.DFS_NAMENODE_MIN_BLOCK_SIZE_DEFAULT);
  }

  /** Deletes what an earlier RaidNode left unfinished. */
  void dropOldDrafts() throws IOException {
    if (namespace.read(
        () -> isOurs(namespace.inode(Home.FOLDER)) && namespace.inode(Home.DRAFTS) != null)) {
      rpc.delete(Home.DRAFTS, true);
    }
  }

  private static boolean isOurs(INode folder) throws IOException {
    return folder != null
        && folder.isDirectory()
        && folder.getUserName().equals(UserGroupInformation.getCurrentUser().getShortUserName());
  }

  /** Parity gives away its members' bytes, so it goes nowhere that a user has made or can enter. */
  private void prepareFolders() throws IOException {
    prepareFolder(Home.FOLDER, new FsPermission((short) 0711));
    prepareFolder(Home.STRIPES, PRIVATE_FOLDER);
    prepareFolder(Home.DRAFTS, PRIVATE_FOLDER);
  }

  private void prepareFolder(String path, FsPermission permission) throws IOException {
    if (namespace.read(() -> namespace.inode(path) == null)) {
      rpc.mkdirs(path, permission, false);
    }
    boolean exact =
        namespace.read(
            () -> {
              INode folder = namespace.inode(path);
              if (!isOurs(folder)) {
                throw new IOException(path + " must be a folder of the NameNode's own user");
              }
              return folder.getAclFeature() == null && folder.getFsPermission().equals(permission);
            });
    if (!exact) {
      if (namespace.read(() -> namespace.inode(path).getAclFeature() != null)) {
        rpc.removeAcl(path);
      }
      rpc.setPermission(path, permission);
    }
  }

  /**
   * Opens a file of one block on each of {@code nodes}, and gives the blocks by their files' IDs,
   * in order. Hadoop adds a third block to one file only when the first is stored, which is too
   * late.
   */
  Map<Long, Block> allocate(List<DatanodeDescriptor> nodes, long length) throws IOException {
    if (namespace.read(
        () ->
            Namespace.xattr(namespace.inode("/"), HdfsServerConstants.CRYPTO_XATTR_ENCRYPTION_ZONE)
                .isPresent())) {
      throw new IOException("/ is an encryption zone, in which Hadoop cannot join parity blocks");
    }
    prepareFolders();
    long blockSize =
        (Math.max(length, minBlockBytes) + BLOCK_SIZE_UNIT - 1) / BLOCK_SIZE_UNIT * BLOCK_SIZE_UNIT;
    Map<Long, Block> blocks = new LinkedHashMap<>();
    try {
      for (DatanodeDescriptor node : nodes) {
        String path = Home.DRAFTS + "/" + leaseHolder + "-" + filesMade++;
        long id = create(path, PRIVATE_FILE, blockSize);
        blocks.put(id, null);
        String[] favored = {node.getXferAddr()};
        ExtendedBlock block =
            rpc.addBlock(
                    path, leaseHolder, null, null, id, favored, EnumSet.noneOf(AddBlockFlag.class))
                .getBlock();
        blocks.put(id, new Block(block.getBlockId(), length, block.getGenerationStamp()));
      }
      return blocks;
    } catch (IOException | RuntimeException e) {
      for (long id : blocks.keySet()) {
        delete(id);
      }
      throw e;
    }
  }

  private long create(String path, FsPermission permission, long blockSize) throws IOException {
    return rpc.create(
            path,
            permission,
            leaseHolder,
            new EnumSetWritable<>(EnumSet.of(CreateFlag.CREATE, CreateFlag.SHOULD_REPLICATE)),
            /* createParent= */ false,
            (short) 1,
            blockSize,
            CryptoProtocolVersion.supported(),
            /* ecPolicyName= */ null,
            /* storagePolicy= */ null)
        .getFileId();
  }

  void renewLease() throws IOException {
    namespace.calls.renewLease(leaseHolder);
  }

  /**
   * Joins the draft's files, and records the stripe. The rename is the step that counts.
   *
   * @return Hadoop's own copy of the record
   */
  XAttrFeature seal(long stripeId, Draft draft, byte[] record) throws IOException {
    List<String> paths = new ArrayList<>();
    for (int at = 0; at < draft.parityFiles.size(); at++) {
      long id = draft.parityFiles.get(at);
      ExtendedBlock block =
          new ExtendedBlock(namespace.pool(), new Block(draft.record.parity().get(at).block()));
      String path =
          currentPath(id).orElseThrow(() -> new IOException("a draft's file was deleted"));
      if (!rpc.complete(path, leaseHolder, block, id)) {
        throw new IOException("Hadoop has no replica of the parity " + block.getLocalBlock());
      }
      paths.add(path);
    }
    if (paths.size() > 1) {
      rpc.concat(paths.get(0), paths.subList(1, paths.size()).toArray(new String[0]));
    }
    namespace.setXAttr(stripeId, Home.RECORD_XATTR, record);
    XAttrFeature stored =
        namespace.read(
            () ->
                Optional.ofNullable(namespace.inode(stripeId))
                    .map(INode::getXAttrFeature)
                    .orElse(null));
    if (!Arrays.equals(record, Namespace.xattr(stored, Home.RECORD_XATTR).orElse(null))) {
      throw new IOException("a draft's record was changed or deleted");
    }
    prepareFolders();
    prepareFolder(Home.folderOf(stripeId), PRIVATE_FOLDER);
    rpc.rename2(paths.get(0), Home.pathOf(stripeId), Options.Rename.NONE);
    return stored;
  }

  /** Returns once the file is gone for good, or throws. */
  void delete(long id) throws IOException {
    if (currentPath(id).isPresent()) {
      rpc.delete(Namespace.pathById(id), false);
    }
    if (currentPath(id).isPresent()) {
      throw new IOException("Hadoop did not delete the parity file " + id);
    }
  }

  private Optional<String> currentPath(long id) throws IOException {
    return namespace.read(
        () ->
            Optional.ofNullable(namespace.inode(id))
                .filter(Namespace::isCurrent)
                .map(INode::getFullPathName));
  }

  /**
   * Writes an edit, and waits until it is durable. All that this NameNode saw before is then final,
   * and one that has been deposed gets no further.
   */
  void fence() throws IOException {
    if (namespace.read(() -> namespace.inode(Home.FOLDER) == null)) {
      prepareFolders();
    }
    rpc.setTimes(Home.FOLDER, Time.now(), -1);
  }

  boolean isMarkedPaused() throws IOException {
    return namespace.read(
        () ->
            Optional.ofNullable(namespace.inode(Home.FOLDER))
                .flatMap(folder -> Namespace.xattr(folder, Home.PAUSED_XATTR))
                .filter(value -> Boolean.parseBoolean(new String(value, UTF_8)))
                .isPresent());
  }

  void markPaused(boolean paused) throws IOException {
    prepareFolders();
    long id = namespace.read(() -> namespace.inode(Home.FOLDER).getId());
    namespace.setXAttr(id, Home.PAUSED_XATTR, Boolean.toString(paused).getBytes(UTF_8));
  }

  void publishAgents(List<DatanodeInfo> nodes) throws IOException {
    prepareFolders();
    INode found = namespace.read(() -> namespace.inode(Home.AGENTS));
    long id;
    if (found == null) {
      id =
          create(
              Home.AGENTS,
              new FsPermission((short) 0644),
              Math.max(minBlockBytes, BLOCK_SIZE_UNIT));
      rpc.complete(Home.AGENTS, leaseHolder, null, id);
    } else {
      id = found.getId();
    }
    namespace.setXAttr(
        id,
        Home.AGENTS_XATTR,
        Fields.encode(
            out -> {
              out.writeByte(AGENTS_VERSION);
              Nodes.writeList(out, nodes);
            }));
  }
}

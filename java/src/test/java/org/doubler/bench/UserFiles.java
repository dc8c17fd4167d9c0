package org.doubler.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.XAttr;
import org.apache.hadoop.fs.XAttrCodec;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.XAttrHelper;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.SequentialBlockIdGenerator;
import org.apache.hadoop.hdfs.server.common.GenerationStamp;
import org.apache.hadoop.hdfs.server.namenode.INodeId;
import org.apache.hadoop.hdfs.server.namenode.NNStorage;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.NameNodeLayoutVersion;
import org.apache.hadoop.hdfs.tools.offlineEditsViewer.OfflineEditsViewer;
import org.apache.hadoop.util.ToolRunner;
import org.doubler.raid.CodeName;
import org.doubler.raid.Home;
import org.doubler.raid.Member;
import org.doubler.raid.Shape;
import org.doubler.raid.StripeRecord;

/**
 * The users' files, for a NameNode and its nodes. The NameNode gets them as an edit log, made from
 * the XML that {@code hdfs oev} reads, since to write them would take minutes.
 */
final class UserFiles {
  static final String COLD = "/cold";

  /** It lies outside the policy until it is moved. */
  static final String LARGE = "/large";

  static final Shape SHAPE = new Shape(CodeName.parse("DRC(9,6,3)"), 3, 256 << 10);
  static final int LARGE_BLOCKS = 10_002;
  static final int DATA_BLOCKS = SHAPE.code().k();
  static final int STRIPES_IN_A_FILE = 4;

  private static final int FILES_IN_A_FOLDER = 100;
  private static final long BLOCK_BYTES = DFSConfigKeys.DFS_BLOCK_SIZE_DEFAULT;
  private static final String OWNER =
      tag(
          "PERMISSION_STATUS",
          tag("USERNAME", System.getProperty("user.name"))
              + tag("GROUPNAME", "supergroup")
              + tag("MODE", 0700));

  private final PretendCluster cluster;
  private final int replication;
  private final Set<String> folders = new HashSet<>();
  private int readyStripes;
  private Writer out;
  private long edits;
  private long lastInode = INodeId.ROOT_INODE_ID;
  private long lastBlock = SequentialBlockIdGenerator.LAST_RESERVED_BLOCK_ID;
  private long lastStamp = GenerationStamp.LAST_RESERVED_STAMP;

  /** The first files come encoded already, in {@code readyStripes} stripes. */
  UserFiles(PretendCluster cluster, int replication, int readyStripes) {
    this.cluster = cluster;
    this.replication = replication;
    this.readyStripes = readyStripes;
  }

  static List<String> coldPaths(int stripes) {
    List<String> paths = new ArrayList<>();
    for (int file = 0; file < stripes / STRIPES_IN_A_FILE; file++) {
      paths.add(COLD + "/" + file / FILES_IN_A_FOLDER + "/part-" + file);
    }
    return paths;
  }

  /** Makes {@code folder} a NameNode's storage, with enough cold files for so many stripes. */
  void format(Path folder, int stripes) throws Exception {
    Configuration conf = new Configuration();
    conf.set(DFSConfigKeys.DFS_NAMENODE_NAME_DIR_KEY, folder.toUri().toString());
    NameNode.format(conf);
    Path xml = folder.resolve("edits.xml");
    try (Writer opened = Files.newBufferedWriter(xml, UTF_8)) {
      out = opened;
      writeEdits(stripes);
    }
    Path log = folder.resolve("current").resolve(NNStorage.getFinalizedEditsFileName(1, edits));
    String[] arguments = {"-i", xml.toString(), "-o", log.toString(), "-p", "binary"};
    if (ToolRunner.run(new OfflineEditsViewer(), arguments) != 0) {
      throw new IOException("Hadoop cannot make an edit log of " + xml);
    }
    Files.delete(xml);
  }

  private void writeEdits(int stripes) throws IOException {
    out.write("<EDITS>" + tag("EDITS_VERSION", NameNodeLayoutVersion.CURRENT_LAYOUT_VERSION));
    edit("OP_START_LOG_SEGMENT", "");
    for (String path : coldPaths(stripes)) {
      if (readyStripes > 0) {
        addEncoded(path);
      } else {
        addReplicated(path, STRIPES_IN_A_FILE * DATA_BLOCKS);
      }
    }
    addReplicated(LARGE, LARGE_BLOCKS);
    edit("OP_ALLOCATE_BLOCK_ID", tag("BLOCK_ID", lastBlock));
    edit("OP_SET_GENSTAMP_V2", tag("GENSTAMPV2", lastStamp));
    edit("OP_END_LOG_SEGMENT", "");
    out.write("</EDITS>");
  }

  private void addReplicated(String path, int blockCount) throws IOException {
    List<Block> blocks = newBlocks(blockCount, BLOCK_BYTES);
    file(++lastInode, path, replication, blocks, "");
    blocks.forEach(block -> cluster.place(block, replication));
  }

  private void addEncoded(String path) throws IOException {
    List<Block> blocks = newBlocks(STRIPES_IN_A_FILE * DATA_BLOCKS, BLOCK_BYTES);
    long fileId = ++lastInode;
    file(fileId, path, 1, blocks, "");
    for (int first = 0; first < blocks.size(); first += DATA_BLOCKS) {
      List<Member> members = new ArrayList<>();
      for (Block block : blocks.subList(first, first + DATA_BLOCKS)) {
        members.add(new Member(members.size(), block, fileId, (short) replication));
      }
      List<Block> parity = newBlocks(SHAPE.code().parityBlocks(), SHAPE.parityLength(BLOCK_BYTES));
      parity.forEach(block -> members.add(new Member(members.size(), block, 0, (short) 0)));
      members.replaceAll(member -> member.with(PretendAgent.fingerprintOf(member.block())));
      StripeRecord record =
          new StripeRecord("cold", SHAPE, SHAPE.subStripBytes(BLOCK_BYTES), members);
      XAttr xattr = XAttrHelper.buildXAttr(Home.RECORD_XATTR);
      String fields =
          tag("NAMESPACE", xattr.getNameSpace())
              + tag("NAME", xattr.getName())
              + tag("VALUE", XAttrCodec.encodeValue(record.toBytes(), XAttrCodec.BASE64));
      long id = ++lastInode;
      file(id, Home.pathOf(id), 1, parity, tag("XATTR", fields));
      cluster.place(id, record);
      readyStripes--;
    }
  }

  private List<Block> newBlocks(int count, long length) {
    List<Block> blocks = new ArrayList<>();
    while (blocks.size() < count) {
      blocks.add(new Block(++lastBlock, length, ++lastStamp));
    }
    return blocks;
  }

  private void file(long id, String path, int replicas, List<Block> blocks, String xattr)
      throws IOException {
    addFoldersOf(path);
    StringBuilder file =
        new StringBuilder(inode(id, path))
            .append(tag("REPLICATION", replicas) + tag("BLOCKSIZE", blocks.get(0).getNumBytes()))
            .append(tag("MTIME", 0) + tag("ATIME", 0))
            .append(tag("CLIENT_NAME", "writer") + tag("CLIENT_MACHINE", ""));
    edit("OP_ADD", file.toString());
    for (Block block : blocks) {
      String fields = tag("BLOCK_ID", block.getBlockId()) + tag("NUM_BYTES", block.getNumBytes());
      file.append(tag("BLOCK", fields + tag("GENSTAMP", block.getGenerationStamp())));
    }
    edit("OP_CLOSE", file.toString());
    if (!xattr.isEmpty()) {
      edit("OP_SET_XATTR", tag("SRC", path) + xattr);
    }
  }

  private void addFoldersOf(String path) throws IOException {
    String folder = path.substring(0, path.lastIndexOf('/'));
    if (!folder.isEmpty() && folders.add(folder)) {
      addFoldersOf(folder);
      edit("OP_MKDIR", inode(++lastInode, folder) + tag("TIMESTAMP", 0));
    }
  }

  private static String inode(long id, String path) {
    return tag("LENGTH", 0) + tag("INODEID", id) + tag("PATH", path) + OWNER;
  }

  private void edit(String code, String fields) throws IOException {
    out.write(tag("RECORD", tag("OPCODE", code) + tag("DATA", tag("TXID", ++edits) + fields)));
  }

  private static String tag(String name, Object value) {
    return "<" + name + ">" + value + "</" + name + ">";
  }
}

package org.doubler.chaos;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawEncoder;
import org.doubler.engine.Code;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;

/**
 * Compares the namespace, and every replica on every disk, with the model. Parity is computed
 * afresh: by Hadoop's Java coder for block groups, and with no plan or agent for RAID stripes.
 */
final class Audit {
  private Audit() {}

  static void run(Lab lab, Model model, Survey survey) throws IOException {
    checkNamespace(lab.admin(), model);
    for (Model.File file : model.files()) {
      for (FileBlock block : survey.census.blocks(file.path)) {
        byte[] expected = file.range(block.offset(), block.length());
        for (Replica replica : block.replicas()) {
          check(replica, file.path, expected);
        }
      }
      for (BlockGroup group : survey.groups) {
        if (group.file().equals(file.path)) {
          checkGroup(group, file);
        }
      }
    }
    for (RaidStripe stripe : survey.census.stripes()) {
      checkParity(stripe);
    }
  }

  private static void checkNamespace(DistributedFileSystem fs, Model model) throws IOException {
    Map<String, Long> found = new TreeMap<>();
    for (Zone zone : Zone.values()) {
      list(fs, new Path(zone.folder()), found);
    }
    for (String snapshot : model.snapshots()) {
      list(fs, new Path(snapshot), found);
    }
    for (Model.File file : model.files()) {
      Long length = found.remove(file.path);
      if (length == null || length != file.bytes.length) {
        String state = length == null ? " is gone" : " has " + length + " bytes";
        throw new Finding(
            Finding.Kind.WRONG_FILES, file.path + state + ", but should have " + file.bytes.length);
      }
    }
    if (!found.isEmpty()) {
      throw new Finding(Finding.Kind.WRONG_FILES, found.keySet() + " should not exist");
    }
  }

  private static void list(DistributedFileSystem fs, Path folder, Map<String, Long> lengths)
      throws IOException {
    for (FileStatus status : fs.listStatus(folder)) {
      if (status.isDirectory()) {
        list(fs, status.getPath(), lengths);
      } else {
        lengths.put(status.getPath().toUri().getPath(), status.getLen());
      }
    }
  }

  private static void checkGroup(BlockGroup group, Model.File file) throws IOException {
    int k = group.policy().getNumDataUnits();
    int m = group.policy().getNumParityUnits();
    int cell = group.policy().getCellSize();
    byte[][] blocks = new byte[k + m][(int) group.blockLength(0)];
    for (int index = 0; index < k; index++) {
      for (int at = 0; at < group.blockLength(index); at += cell) {
        int start = (int) group.fileOffsetOf(index) + at * k;
        System.arraycopy(
            file.bytes,
            start,
            blocks[index],
            at,
            (int) Math.min(cell, group.blockLength(index) - at));
      }
    }
    new RSRawEncoder(new ErasureCoderOptions(k, m))
        .encode(Arrays.copyOf(blocks, k), Arrays.copyOfRange(blocks, k, k + m));
    for (Replica replica : group.replicas()) {
      check(replica, file.path, Arrays.copyOf(blocks[replica.index()], (int) replica.length()));
    }
  }

  private static void check(Replica replica, String path, byte[] expected) throws IOException {
    String what =
        "the replica of "
            + replica.block().getLocalBlock()
            + " of "
            + path
            + " on "
            + replica.node();
    bytesOf(replica.blockFile()).ifPresent(found -> Finding.unlessSame(what, expected, found));
  }

  private static void checkParity(RaidStripe stripe) throws IOException {
    Code code = Code.named(stripe.code());
    int length = (int) stripe.parity().get(0).length();
    ByteBuffer[] blocks = new ByteBuffer[code.n()];
    Arrays.setAll(blocks, unused -> ByteBuffer.allocate(length));
    for (StripeMember member : stripe.data()) {
      Optional<byte[]> bytes = linkOf(member);
      if (!bytes.isPresent()) {
        return;
      }
      blocks[member.index()].duplicate().put(bytes.get());
    }
    code.encoder()
        .apply(
            Arrays.copyOf(blocks, code.k()),
            Arrays.copyOfRange(blocks, code.k(), code.n()),
            code.subBlocks() == 1 ? length : stripe.record().subStripBytes());
    for (StripeMember member : stripe.parity()) {
      String what = "the parity " + member + " of " + stripe;
      linkOf(member)
          .ifPresent(found -> Finding.unlessSame(what, blocks[member.index()].array(), found));
    }
  }

  private static Optional<byte[]> linkOf(StripeMember member) throws IOException {
    return bytesOf(member.linkFile(member.linkNodes().get(0)));
  }

  /** Nothing for a file that a move or a retirement has taken since it was listed. */
  static Optional<byte[]> bytesOf(java.nio.file.Path file) throws IOException {
    try {
      return Optional.of(Files.readAllBytes(file));
    } catch (NoSuchFileException gone) {
      return Optional.empty();
    }
  }
}

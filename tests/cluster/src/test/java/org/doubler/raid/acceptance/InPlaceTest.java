package org.doubler.raid.acceptance;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Install;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Encoding leaves a file as it is, and most of its blocks where they are. */
@Tag("campaign")
class InPlaceTest extends PlainRaidLab {
  private static final int FILES = 10;

  /** More racks than a stripe takes, so that blocks can be in the wrong ones. */
  InPlaceTest() throws IOException {
    super(5);
  }

  @Test
  void aFileKeepsAllButItsSpareReplicas() throws IOException {
    Path folder = new Path(ON_COMMAND, "ann");
    lab.admin().mkdirs(folder);
    lab.admin().setOwner(folder, "ann", "staff");
    Content file = raid.write(lab.client().as("ann"), folder + "/file", 2 * STRIPE + BLOCK / 3);
    lab.admin().setPermission(new Path(file.path()), new FsPermission("640"));
    lab.admin().setTimes(new Path(file.path()), 1_500_000_000_000L, 1_600_000_000_000L);
    List<Object> status = statusOf(file);
    assertEquals("ann", status.get(0));

    raid.encode(file.path());
    assertEquals(status, statusOf(file));

    for (FileBlock block : raid.blocks(file.path())) {
      Client stock = lab.client().install(Install.ABSENT).inRack(block.replica().rack());
      Traffic before = lab.network().traffic();
      file.verifyRange(stock.as("ann").connect(), block.offset(), (int) block.length());
      assertEquals(0, lab.network().traffic().since(before).crossRackBytes(), block.toString());
    }
  }

  @Test
  void aFileKeepsItsChecksum() throws IOException {
    Path path = new Path(raid.write(ON_COMMAND + "/file", 2 * STRIPE + 1).path());
    Object checksum = lab.admin().getFileChecksum(path);
    raid.encode(ON_COMMAND);
    assertEquals(checksum, lab.admin().getFileChecksum(path));
  }

  /** Reading the file would change its access time, so this has no checksum. */
  private List<Object> statusOf(Content file) throws IOException {
    HdfsFileStatus status = lab.admin().getClient().getFileInfo(file.path());
    return Arrays.asList(
        status.getOwner(),
        status.getGroup(),
        status.getPermission(),
        status.getFileId(),
        status.getLen(),
        status.getBlockSize(),
        status.getModificationTime(),
        status.getAccessTime(),
        raid.blocks(file.path()).stream()
            .map(block -> block.block() + " " + block.offset() + "+" + block.length())
            .collect(toList()));
  }

  @Test
  void filesWrittenUnderAPolicyNeedFewMoves() throws IOException {
    writeFiles(ON_COMMAND + "/written");
    double written = shareMoved(ON_COMMAND + "/written");
    writeFiles("/elsewhere");
    lab.admin().rename(new Path("/elsewhere"), new Path(ON_COMMAND + "/renamed"));
    double renamed = shareMoved(ON_COMMAND + "/renamed");

    assertTrue(written <= 0.05, "moved: " + written);
    assertTrue(written < renamed, "moved: " + written + " and " + renamed);
  }

  private void writeFiles(String folder) throws IOException {
    FileSystem writer = lab.client().inRack(1).connect();
    for (int i = 0; i < FILES; i++) {
      new Content(folder + "/" + i, 2 * STRIPE).writeTo(writer);
    }
    raid.awaitReplicated(folder);
  }

  /** Encodes a folder, and counts the blocks that end on a node that had no replica of them. */
  private double shareMoved(String folder) throws IOException {
    List<FileBlock> before = raid.blocks(folder);
    raid.encode(folder);
    List<FileBlock> after = raid.blocks(folder);
    int moved = 0;
    for (int i = 0; i < before.size(); i++) {
      moved += before.get(i).nodes().contains(after.get(i).replica().node()) ? 0 : 1;
    }
    System.out.printf("%s: %d of %d blocks moved%n", folder, moved, before.size());
    return (double) moved / before.size();
  }
}

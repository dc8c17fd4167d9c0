package org.doubler.lab;

import static java.util.stream.Collectors.toList;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.SnapshottableDirectoryStatus;
import org.doubler.raid.Home;

/**
 * One listing of every file that is not striped, snapshots and parity included. It takes several
 * calls, so it can miss a file that moves meanwhile. It works in safe mode, and changes no times.
 */
final class Namespace {
  /** The blocks of each file, by its path. Snapshots come last. */
  final Map<String, List<FileBlock>> files = new LinkedHashMap<>();

  /** The inode ID and the record of each parity file, by its path. */
  final Map<String, Long> stripeIds = new LinkedHashMap<>();

  final Map<String, byte[]> records = new LinkedHashMap<>();

  private final DFSClient client;
  private final Function<DatanodeInfo, Node> nodes;

  Namespace(DFSClient client, Function<DatanodeInfo, Node> nodes) throws IOException {
    this.client = client;
    this.nodes = nodes;
    list("/");
    for (String folder : snapshottableFolders(client)) {
      list(child(folder, ".snapshot"));
    }
  }

  static List<String> snapshottableFolders(DFSClient client) throws IOException {
    SnapshottableDirectoryStatus[] listing = client.getSnapshottableDirListing();
    return listing == null
        ? Collections.emptyList()
        : Arrays.stream(listing)
            .map(folder -> folder.getFullPath().toUri().getPath())
            .collect(toList());
  }

  static boolean isWithin(String path, String top) {
    return path.equals(top) || path.startsWith(child(top, ""));
  }

  private static String child(String folder, String name) {
    return folder.endsWith("/") ? folder + name : folder + "/" + name;
  }

  private void list(String folder) throws IOException {
    DirectoryListing page = client.listPaths(folder, HdfsFileStatus.EMPTY_NAME, true);
    while (page != null) {
      for (HdfsFileStatus status : page.getPartialListing()) {
        String path = child(folder, status.getLocalName());
        if (status.isDirectory()) {
          list(path);
        } else if (status.isFile() && !status.isErasureCoded()) {
          add(path, (HdfsLocatedFileStatus) status);
        }
      }
      page = page.hasMore() ? client.listPaths(folder, page.getLastName(), true) : null;
    }
  }

  private void add(String path, HdfsLocatedFileStatus status) throws IOException {
    if (isWithin(path, Home.STRIPES)) {
      try {
        records.put(path, client.getXAttrs(path).get(Home.RECORD_XATTR));
      } catch (FileNotFoundException retiredSinceListed) {
        return;
      }
      stripeIds.put(path, status.getFileId());
    }
    List<FileBlock> blocks = new ArrayList<>();
    for (LocatedBlock block : status.getLocatedBlocks().getLocatedBlocks()) {
      blocks.add(new FileBlock(path, status.getReplication(), blocks.size(), block, nodes));
    }
    files.put(path, blocks);
  }
}

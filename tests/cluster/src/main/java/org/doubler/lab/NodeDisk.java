package org.doubler.lab;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One listing of a DataNode's folder, which may be changing meanwhile. */
final class NodeDisk {
  private static final String META = ".meta";

  /** Block files only. */
  final List<Path> finalized = new ArrayList<>();

  /** Block files and checksum files. */
  final List<Path> links = new ArrayList<>();

  final List<Path> temporary = new ArrayList<>();

  private final Map<Object, Long> bytesByInode = new HashMap<>();

  /** It leaves out {@code otherPools}. */
  NodeDisk(Node node, Collection<String> otherPools) throws IOException {
    Path root = node.dataFolder();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<Path>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return otherPools.contains(folder.getFileName().toString())
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            note(file, root.relativize(file).toString(), attributes);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (e instanceof NoSuchFileException) {
              return FileVisitResult.CONTINUE;
            }
            throw e;
          }
        });
  }

  private void note(Path file, String place, BasicFileAttributes attributes) {
    boolean isMeta = place.endsWith(META);
    if (place.contains("/tmp/")) {
      temporary.add(file);
    } else if (place.contains("/doubler/")) {
      links.add(file);
    } else if (!place.contains("/blk_")) {
      return;
    } else if (place.contains("/finalized/") && !isMeta) {
      finalized.add(file);
    }
    if (!isMeta) {
      bytesByInode.put(attributes.fileKey(), attributes.size());
    }
  }

  static Path metaOfLink(Path link) {
    return link.resolveSibling(link.getFileName() + META);
  }

  /** In replicas, links and unfinished blocks, with each inode once and no checksum files. */
  long bytes() {
    return bytesByInode.values().stream().mapToLong(Long::longValue).sum();
  }
}

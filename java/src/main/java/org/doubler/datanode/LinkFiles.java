package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.apache.hadoop.io.IOUtils;
import org.doubler.control.LinkName;

/** The block file and the checksum file of one link, or of one that is being made. */
final class LinkFiles {
  private static final String META = ".meta";

  final FsVolumeSpi volume;
  final Path data;
  final Path meta;

  private LinkFiles(FsVolumeSpi volume, Path data) {
    this.volume = volume;
    this.data = data;
    meta = data.resolveSibling(data.getFileName() + META);
  }

  /** Inside the pool's folder, where Hadoop counts the space, but outside what it scans. */
  private static Path root(FsVolumeSpi volume, String pool) {
    return Paths.get(volume.getBaseURI()).resolve("current").resolve(pool).resolve("doubler");
  }

  /** Links must outlive a power cut, and need a local file system. */
  static boolean canHold(FsVolumeSpi volume) {
    return !volume.isTransientStorage() && volume.getStorageType() != StorageType.PROVIDED;
  }

  static LinkFiles of(FsVolumeSpi volume, String pool, LinkName name) {
    String folder = String.format("%02x", (name.stripeId() >> 8) & 0xFF);
    return new LinkFiles(volume, root(volume, pool).resolve(folder).resolve(name.toString()));
  }

  /** Names that nothing has yet. */
  static LinkFiles temporary(FsVolumeSpi volume, String pool) throws IOException {
    if (!canHold(volume)) {
      throw new IOException("a link cannot be kept on " + volume.getStorageType());
    }
    Path folder = Files.createDirectories(root(volume, pool).resolve("tmp"));
    return new LinkFiles(volume, folder.resolve(UUID.randomUUID().toString()));
  }

  /** The links on a disk. It deletes what a crash left half made, so none may be in the making. */
  static List<LinkName> recover(FsVolumeSpi volume, String pool) throws IOException {
    List<LinkName> names = new ArrayList<>();
    for (Path folder : list(root(volume, pool))) {
      Set<Path> files = new HashSet<>(list(folder));
      for (Path file : files) {
        String fileName = file.getFileName().toString();
        Optional<LinkName> name = LinkName.parse(fileName.replace(META, ""));
        LinkFiles link = name.map(found -> of(volume, pool, found)).orElse(null);
        if (link != null && files.contains(link.data) && files.contains(link.meta)) {
          if (file.equals(link.data)) {
            names.add(name.get());
          }
        } else if (folder.endsWith("tmp") || (link != null && file.equals(link.meta))) {
          Files.deleteIfExists(file);
        } else if (link != null && file.equals(link.data)) {
          // Reading it will fail, and the RaidNode will have it replaced or released.
          names.add(name.get());
        }
      }
    }
    return names;
  }

  private static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return Collections.emptyList();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.collect(toList());
    }
  }

  /** Gives these files the names of {@code link}, and returns once a power cut would keep them. */
  void install(LinkFiles link) throws IOException {
    Path folder = Files.createDirectories(link.data.getParent());
    IOUtils.fsync(data.toFile());
    IOUtils.fsync(meta.toFile());
    Files.move(meta, link.meta, StandardCopyOption.ATOMIC_MOVE);
    Files.move(data, link.data, StandardCopyOption.ATOMIC_MOVE);
    IOUtils.fsync(folder.toFile());
    IOUtils.fsync(folder.getParent().toFile());
    IOUtils.fsync(folder.getParent().getParent().toFile());
  }

  void delete() throws IOException {
    Files.deleteIfExists(data);
    Files.deleteIfExists(meta);
  }
}

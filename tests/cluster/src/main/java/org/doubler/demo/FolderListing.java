package org.doubler.demo;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The regular files under the user's folder, largest first, and what else was there. */
final class FolderListing {
  static final class Entry {
    final Path path;
    final long length;

    Entry(Path path, long length) {
      this.path = path;
      this.length = length;
    }
  }

  final List<Entry> files = new ArrayList<>();
  int linksAndDevices;
  int unreadable;
  boolean stoppedEarly;

  private FolderListing() {}

  /** {@code folder} may itself be a link, or one file. Links inside it are not followed. */
  static FolderListing of(String folder, long maxEntries) throws IOException {
    FolderListing listing = new FolderListing();
    Files.walkFileTree(resolve(folder), listing.new Visitor(maxEntries));
    listing.files.sort(
        Comparator.<Entry>comparingLong(file -> -file.length).thenComparing(file -> file.path));
    return listing;
  }

  private static Path resolve(String folder) {
    String named = "DATA is \"" + Words.printable(folder) + "\", which ";
    String advice = ". Name a folder of files, or leave DATA out to use generated ones.";
    try {
      return Paths.get(folder).toRealPath();
    } catch (NoSuchFileException e) {
      throw new DemoFailure(named + "does not exist" + advice);
    } catch (IOException | InvalidPathException e) {
      throw new DemoFailure(named + "cannot be opened (" + e + ")" + advice);
    }
  }

  long bytes() {
    return files.stream().mapToLong(file -> file.length).sum();
  }

  private final class Visitor extends SimpleFileVisitor<Path> {
    private long entriesLeft;

    Visitor(long maxEntries) {
      entriesLeft = maxEntries;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
      if (entriesLeft-- == 0) {
        stoppedEarly = true;
        return FileVisitResult.TERMINATE;
      }
      if (attributes.isRegularFile()) {
        files.add(new Entry(file, attributes.size()));
      } else {
        linksAndDevices++;
      }
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException cause) {
      unreadable++;
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult postVisitDirectory(Path folder, IOException cause) {
      unreadable += cause == null ? 0 : 1;
      return FileVisitResult.CONTINUE;
    }
  }
}

package org.doubler.folders;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.doubler.engine.Code;

/** The names of a stripe's files. Whatever else the folder holds is left alone. */
final class StripeFolder {
  private static final Pattern RACK = Pattern.compile("rack[0-9]+");
  private static final Pattern BLOCK = Pattern.compile("block[0-9]+");

  final Path root;

  StripeFolder(Path root) throws IOException {
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new IOException(root + " is not a folder");
    }
    this.root = root;
  }

  Path pathOf(Code code, int block) {
    return root.resolve("rack" + code.rackOf(block)).resolve("block" + block);
  }

  /** Everything that is named like a block, whatever it holds. */
  List<Path> blockFiles() throws IOException {
    return inRacks(BLOCK);
  }

  /** Whether {@code file} is, or once written would be, one of the {@link #blockFiles}. */
  boolean isPlaceOfBlock(Path file) throws IOException {
    Path real = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
    if (!isNamed(real, BLOCK) || !Files.exists(real.getParent())) {
      return false;
    }
    for (Path rack : list(root, RACK)) {
      if (Files.exists(rack) && Files.isSameFile(rack, real.getParent())) {
        return true;
      }
    }
    return false;
  }

  /** Removes what a killed run left. */
  void removePartialFiles() throws IOException {
    for (Path partial : inRacks(PartialFile.NAME)) {
      Files.deleteIfExists(partial);
    }
  }

  /** Moves {@code file} to a free name that is no block's, and returns that name. */
  static Path setAside(Path file) throws IOException {
    Path aside = file.resolveSibling(file.getFileName() + ".foreign");
    for (int copy = 2; Files.exists(aside, LinkOption.NOFOLLOW_LINKS); copy++) {
      aside = file.resolveSibling(file.getFileName() + ".foreign" + copy);
    }
    return Files.move(file, aside);
  }

  private List<Path> inRacks(Pattern name) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path rack : list(root, RACK)) {
      // A rack that cannot be read is a lost rack, and no reason to give up.
      if (Files.isReadable(rack)) {
        files.addAll(list(rack, name));
      }
    }
    return files;
  }

  private static List<Path> list(Path folder, Pattern name) throws IOException {
    if (!Files.isDirectory(folder)) {
      return new ArrayList<>();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(entry -> isNamed(entry, name)).sorted().collect(toList());
    }
  }

  private static boolean isNamed(Path path, Pattern name) {
    return name.matcher(String.valueOf(path.getFileName())).matches();
  }
}

package org.doubler.folders;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Files for tests. */
public final class Tree {
  private Tree() {}

  /** Everything under {@code root}, hidden files and empty folders included. */
  public static Map<Path, ByteBuffer> snapshot(Path root) throws IOException {
    Map<Path, ByteBuffer> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.collect(toList())) {
        byte[] bytes = Files.isDirectory(path) ? new byte[0] : Files.readAllBytes(path);
        contents.put(root.relativize(path), ByteBuffer.wrap(bytes));
      }
    }
    return contents;
  }

  public static Path writeRandom(Path file, int length, long seed) throws IOException {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return Files.write(file, bytes);
  }

  /** A negative {@code offset} counts from the end. */
  public static void flipBit(Path file, int offset) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[Math.floorMod(offset, bytes.length)] ^= 1;
    Files.write(file, bytes);
  }
}

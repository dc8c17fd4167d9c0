package org.doubler.folders;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;

/** Blocks that are being written. Closed unpublished, they leave no file and no new folder. */
final class NewBlocks implements Closeable {
  private final int headerBytes;
  private final Map<Integer, PartialFile> files = new TreeMap<>();
  private final Map<Integer, MessageDigest> checksums = new TreeMap<>();
  private final Deque<Path> madeFolders = new ArrayDeque<>();

  private NewBlocks(Strips strips) {
    headerBytes = BlockHeader.bytesFor(strips);
  }

  static NewBlocks start(StripeFolder folder, Strips strips, Collection<Integer> blocks)
      throws IOException {
    folder.removePartialFiles();
    NewBlocks started = new NewBlocks(strips);
    try {
      for (int block : blocks) {
        Path path = folder.pathOf(strips.code(), block);
        started.makeFolder(path.getParent());
        started.files.put(block, new PartialFile(path));
        started.checksums.put(block, Encoding.newChecksum());
      }
    } catch (IOException e) {
      started.close();
      throw e;
    }
    return started;
  }

  private void makeFolder(Path folder) throws IOException {
    if (folder == null || Files.isDirectory(folder)) {
      return;
    }
    if (Files.exists(folder)) {
      throw new IOException(folder + " is not a folder");
    }
    makeFolder(folder.getParent());
    if (!Files.isDirectory(folder)) {
      madeFolders.push(Files.createDirectory(folder));
      // For Ctrl-C. A folder that has its blocks by then is not empty, and so stays.
      folder.toFile().deleteOnExit();
    }
  }

  /** Each block's bytes must come in order. */
  void write(int block, long offset, ByteBuffer bytes) throws IOException {
    checksums.get(block).update(bytes.duplicate());
    files.get(block).write(headerBytes + offset, bytes);
  }

  /** Call once for a block, after its last bytes. */
  byte[] checksum(int block) {
    return checksums.get(block).digest();
  }

  /** Writes the headers, without which no file passes for a block, and waits for the disk. */
  void seal(Encoding encoding) throws IOException {
    for (Map.Entry<Integer, PartialFile> file : files.entrySet()) {
      file.getValue().write(0, ByteBuffer.wrap(new BlockHeader(file.getKey(), encoding).toBytes()));
      file.getValue().sync();
    }
  }

  void publish(boolean overwrite) throws IOException {
    madeFolders.clear();
    for (PartialFile file : files.values()) {
      file.publish(overwrite);
    }
  }

  @Override
  public void close() throws IOException {
    for (PartialFile file : files.values()) {
      file.close();
    }
    for (Path folder : madeFolders) {
      Files.delete(folder);
    }
  }
}

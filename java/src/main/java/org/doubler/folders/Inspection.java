package org.doubler.folders;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.doubler.engine.Code;
import org.doubler.engine.UnrecoverableException;

/** Which stripe a folder holds, and which of its blocks are lost. It reads every byte. */
public final class Inspection {
  private static final int READ_BYTES = 256 << 10;

  private final StripeFolder folder;
  private final Map<Path, BlockHeader> headers = new HashMap<>();
  private final SortedMap<Path, String> unsupported = new TreeMap<>();
  private final SortedMap<Integer, Loss> losses = new TreeMap<>();
  private final Encoding encoding;

  private Inspection(StripeFolder folder) throws IOException {
    this.folder = folder;
    folder.blockFiles().stream().filter(Files::isRegularFile).forEach(this::readHeader);
    encoding = commonestEncoding();
  }

  /**
   * Inspects the stripe in {@code root}.
   *
   * @throws UnrecoverableException if too few blocks are sound to give back the file
   */
  public static Inspection of(Path root, Progress progress) throws IOException {
    if (!Files.exists(root)) {
      throw new IOException(root + " does not exist");
    }
    Inspection inspection = new Inspection(new StripeFolder(root));
    inspection.checkBlocks(progress);
    inspection.requireEnough();
    return inspection;
  }

  public Encoding encoding() {
    return encoding;
  }

  public SortedMap<Integer, Loss> losses() {
    return Collections.unmodifiableSortedMap(losses);
  }

  /** The data blocks among the {@link #losses}. */
  public Set<Integer> lostData() {
    return losses().headMap(encoding.code().k()).keySet();
  }

  Path pathOf(int block) {
    return folder.pathOf(encoding.code(), block);
  }

  StripeFolder folder() {
    return folder;
  }

  private void readHeader(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      headers.put(file, BlockHeader.readFrom(in));
    } catch (BlockHeader.UnsupportedException e) {
      unsupported.put(file, e.getMessage());
    } catch (IOException damaged) {
      // A file with no header counts as lost, if the stripe needs it.
    }
  }

  private Encoding commonestEncoding() throws IOException {
    Map<Encoding, Set<Integer>> blocks = new HashMap<>();
    for (BlockHeader header : headers.values()) {
      blocks.computeIfAbsent(header.encoding, unseen -> new HashSet<>()).add(header.block);
    }
    if (blocks.isEmpty() && !unsupported.isEmpty()) {
      Path file = unsupported.firstKey();
      throw new IOException(file + " needs a later release of DoubleR: " + unsupported.get(file));
    }
    if (blocks.isEmpty()) {
      throw new UnrecoverableException(
          folder.root + " holds no readable block, such as rack0/block0");
    }
    int most = blocks.values().stream().mapToInt(Set::size).max().getAsInt();
    blocks.values().removeIf(indexes -> indexes.size() < most);
    if (blocks.size() > 1) {
      throw new IOException(
          folder.root + " holds as many blocks of one file as of another: move the strays away");
    }
    return blocks.keySet().iterator().next();
  }

  private void checkBlocks(Progress progress) throws IOException {
    Set<Integer> toRead = new HashSet<>();
    try (StoredBlocks stored = new StoredBlocks(folder, encoding)) {
      for (int block = 0; block < encoding.code().n(); block++) {
        Optional<Loss> loss = outwardFault(block, stored.fileBytes());
        if (loss.isPresent()) {
          losses.put(block, loss.get());
        } else {
          toRead.add(block);
        }
      }
      progress.begin("Checking", toRead.size() * encoding.blockBytes());
      ByteBuffer buffer = ByteBuffer.allocateDirect(READ_BYTES);
      for (int block : toRead) {
        if (!matchesChecksum(stored, block, buffer, progress)) {
          losses.put(block, Loss.DAMAGED);
        }
      }
    }
  }

  private Optional<Loss> outwardFault(int block, long expectedBytes) throws IOException {
    Path file = pathOf(block);
    BlockHeader header = headers.get(file);
    if (!Files.exists(file)) {
      return Optional.of(Loss.MISSING);
    }
    if (header == null) {
      boolean isOther = unsupported.containsKey(file) || !Files.isRegularFile(file);
      return Optional.of(isOther ? Loss.FOREIGN : Loss.DAMAGED);
    }
    if (!header.encoding.equals(encoding)) {
      return Optional.of(Loss.FOREIGN);
    }
    if (header.block != block) {
      return Optional.of(Loss.SWAPPED);
    }
    long excess = Files.size(file) - expectedBytes;
    return excess == 0
        ? Optional.empty()
        : Optional.of(excess < 0 ? Loss.TRUNCATED : Loss.EXTENDED);
  }

  private boolean matchesChecksum(
      StoredBlocks stored, int block, ByteBuffer buffer, Progress progress) {
    MessageDigest checksum = Encoding.newChecksum();
    for (long offset = 0; offset < encoding.blockBytes(); offset += READ_BYTES) {
      buffer.clear().limit((int) Math.min(READ_BYTES, encoding.blockBytes() - offset));
      try {
        stored.read(block, offset, buffer);
      } catch (IOException badDisk) {
        return false;
      }
      progress.advance(buffer.remaining());
      checksum.update(buffer);
    }
    return encoding.isChecksumOf(block, checksum.digest());
  }

  private void requireEnough() throws UnrecoverableException {
    Code code = encoding.code();
    int bearable = code.n() - code.k();
    if (losses.size() > bearable) {
      String list =
          losses.entrySet().stream()
              .map(loss -> loss.getKey() + " " + loss.getValue())
              .collect(joining(", "));
      throw new UnrecoverableException(
          folder.root
              + (" has lost " + losses.size() + " of its " + code.n() + " blocks (" + list + ")")
              + (", and " + code + " can rebuild at most " + bearable));
    }
  }
}

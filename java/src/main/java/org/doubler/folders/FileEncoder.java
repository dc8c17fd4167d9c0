package org.doubler.folders;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.doubler.engine.Code;
import org.doubler.engine.Operation;
import org.doubler.folders.Strips.Batch;

/** Turns a file into a stripe. It reads once, in order, so the file may be a pipe. */
public final class FileEncoder {
  private final Code code;
  private final Strips strips;
  private final Operation encoder;
  private final Arena arena;

  /**
   * @param stripBytes rounded down to suit the code
   * @throws IllegalArgumentException if that is too small or too large for the code
   */
  public FileEncoder(Code code, long stripBytes) {
    this.code = code;
    strips = Strips.ofAbout(code, stripBytes);
    encoder = code.encoder().inParallel();
    arena = new Arena(strips.fullBatch().bytes(code.n() * code.subBlocks()));
  }

  /** With {@code overwrite}, a stripe already in {@code root} goes once the new one is on disk. */
  public Encoding encode(Path file, Path root, boolean overwrite, Progress progress)
      throws IOException {
    StripeFolder folder = new StripeFolder(root);
    List<Path> oldBlocks = folder.blockFiles();
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder: name one file, such as an archive of it");
    }
    if (folder.isPlaceOfBlock(file)) {
      throw new IOException(file + " is where a block goes: encode it into another folder");
    }
    if (!overwrite && !oldBlocks.isEmpty()) {
      throw new OccupiedException(root + " holds blocks already");
    }
    for (Path old : oldBlocks) {
      if (Files.isDirectory(old)) {
        throw new IOException(old + " is a folder, but is named like a block: move it away");
      }
    }

    List<Integer> all = IntStream.range(0, code.n()).boxed().collect(toList());
    try (FileChannel source = FileChannel.open(file);
        NewBlocks blocks = NewBlocks.start(folder, strips, all)) {
      progress.begin("Encoding", Files.isRegularFile(file) ? source.size() : Progress.UNKNOWN);
      long fileBytes = writeBlocks(source, blocks, progress);
      ByteBuffer checksums = ByteBuffer.allocate(code.n() * Encoding.CHECKSUM_BYTES);
      all.forEach(block -> checksums.put(blocks.checksum(block)));
      Encoding encoding = new Encoding(strips, fileBytes, checksums.array());
      blocks.seal(encoding);
      // All go before any comes, so that a crash never leaves a mixture.
      for (Path old : oldBlocks) {
        Files.deleteIfExists(old);
      }
      blocks.publish(false);
      return encoding;
    }
  }

  private long writeBlocks(FileChannel source, NewBlocks blocks, Progress progress)
      throws IOException {
    ByteBuffer data =
        ByteBuffer.allocateDirect(strips.fullBatch().bytes(code.k() * code.subBlocks()));
    long fileBytes = 0;
    long offset = 0;
    for (boolean ended = false; !ended; ) {
      data.clear();
      while (data.hasRemaining() && !ended) {
        ended = source.read(data) < 0;
      }
      fileBytes += data.position();
      progress.advance(data.position());
      long blockBytes = strips.blockBytes(fileBytes);
      while (data.position() < (blockBytes - offset) * code.k()) {
        data.put((byte) 0);
      }
      data.flip();
      while (offset < blockBytes) {
        Batch batch = strips.batchAt(offset, blockBytes);
        writeBatch(data, batch, blocks);
        offset += batch.bytes(code.subBlocks());
      }
    }
    return fileBytes;
  }

  /** Takes the batch's bytes from {@code data}, and moves its position past them. */
  private void writeBatch(ByteBuffer data, Batch batch, NewBlocks blocks) throws IOException {
    arena.reset();
    ByteBuffer[] stripe = arena.take(code.n(), batch.bytes(code.subBlocks()));
    int stripBytes = batch.subStripBytes * code.subBlocks();
    for (int strip = 0; strip < batch.strips; strip++) {
      for (int block = 0; block < code.k(); block++) {
        Arena.part(stripe[block], strip * stripBytes, stripBytes)
            .put(Arena.part(data, data.position(), stripBytes));
        data.position(data.position() + stripBytes);
      }
    }
    encoder.apply(
        Arrays.copyOf(stripe, code.k()),
        Arrays.copyOfRange(stripe, code.k(), code.n()),
        batch.subStripBytes);
    for (int block = 0; block < code.n(); block++) {
      blocks.write(block, batch.offset, stripe[block]);
    }
  }
}

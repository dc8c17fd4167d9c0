package org.doubler.folders;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Map;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.engine.Recovery;
import org.doubler.folders.Strips.Batch;

/** Gives back the file that a stripe holds. It changes nothing in the stripe. */
public final class FileDecoder {
  private final Encoding encoding;
  private final Code code;
  private final MessageDigest[] checksums;
  private final Arena arena;

  private FileDecoder(Encoding encoding) {
    this.encoding = encoding;
    code = encoding.code();
    checksums = new MessageDigest[code.k()];
    Arrays.setAll(checksums, block -> Encoding.newChecksum());
    arena = new Arena(encoding.strips().fullBatch().bytes(2 * code.k() * code.subBlocks()));
  }

  /** Starts the output, so that a bad name is refused before the long work of an inspection. */
  public static PartialFile startOutput(Path root, Path file, boolean overwrite)
      throws IOException {
    if (new StripeFolder(root).isPlaceOfBlock(file)) {
      throw new IOException(file + " is where a block goes: name another file");
    }
    return PartialFile.forOutput(file, overwrite);
  }

  /** Fills {@code output}, and returns what it took to rebuild the lost data blocks. */
  public static Traffic decode(
      Inspection stripe, Method method, PartialFile output, Progress progress) throws IOException {
    Encoding encoding = stripe.encoding();
    Recovery recovery =
        Recovery.of(encoding.code(), stripe.losses().keySet(), stripe.lostData(), method);
    try (StoredBlocks stored = new StoredBlocks(stripe.folder(), encoding)) {
      Rebuilder rebuilder = new Rebuilder(encoding, recovery, stored);
      new FileDecoder(encoding).write(stored, rebuilder, output, progress);
      return rebuilder.traffic();
    }
  }

  private void write(
      StoredBlocks stored, Rebuilder rebuilder, PartialFile output, Progress progress)
      throws IOException {
    progress.begin("Decoding", encoding.fileBytes());
    for (long offset = 0; offset < encoding.blockBytes(); ) {
      Batch batch = encoding.strips().batchAt(offset, encoding.blockBytes());
      ByteBuffer data = gather(batch, stored, rebuilder.rebuild(batch));
      long start = offset * code.k();
      data.limit((int) Math.min(data.limit(), encoding.fileBytes() - start));
      output.write(start, data);
      progress.advance(data.limit());
      offset += batch.bytes(code.subBlocks());
    }
    for (int block = 0; block < code.k(); block++) {
      if (!encoding.isChecksumOf(block, checksums[block].digest())) {
        throw new MismatchException(stored.pathOf(block));
      }
    }
  }

  /** The batch of each data block, with the strips back in the file's order. */
  private ByteBuffer gather(Batch batch, StoredBlocks stored, Map<Integer, ByteBuffer> rebuilt)
      throws IOException {
    arena.reset();
    int stripBytes = batch.subStripBytes * code.subBlocks();
    ByteBuffer data = arena.take(batch.bytes(code.k() * code.subBlocks()));
    for (int block = 0; block < code.k(); block++) {
      ByteBuffer bytes = rebuilt.get(block);
      if (bytes == null) {
        bytes = arena.take(batch.bytes(code.subBlocks()));
        stored.read(block, batch.offset, bytes);
      }
      checksums[block].update(bytes.duplicate());
      for (int strip = 0; strip < batch.strips; strip++) {
        Arena.part(data, (strip * code.k() + block) * stripBytes, stripBytes)
            .put(Arena.part(bytes, strip * stripBytes, stripBytes));
      }
    }
    return data;
  }
}

package org.doubler.folders;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.doubler.engine.Method;
import org.doubler.engine.Recovery;
import org.doubler.folders.Strips.Batch;

/** Puts a stripe's lost blocks back. None takes its name until all match their checksums. */
public final class FolderRepair {
  private final Traffic traffic;
  private final List<Path> setAside;

  private FolderRepair(Traffic traffic, List<Path> setAside) {
    this.traffic = traffic;
    this.setAside = Collections.unmodifiableList(setAside);
  }

  /** A foreign block may be someone's only copy, so only {@code overwrite} destroys it. */
  public static FolderRepair run(
      Inspection stripe, Method method, boolean overwrite, Progress progress) throws IOException {
    Encoding encoding = stripe.encoding();
    Set<Integer> lost = stripe.losses().keySet();
    Recovery recovery = Recovery.of(encoding.code(), lost, lost, method);
    try (StoredBlocks stored = new StoredBlocks(stripe.folder(), encoding);
        NewBlocks blocks = NewBlocks.start(stripe.folder(), encoding.strips(), lost)) {
      Rebuilder rebuilder = new Rebuilder(encoding, recovery, stored);
      progress.begin("Repairing", lost.size() * encoding.blockBytes());
      for (long offset = 0; offset < encoding.blockBytes(); ) {
        Batch batch = encoding.strips().batchAt(offset, encoding.blockBytes());
        for (Map.Entry<Integer, ByteBuffer> block : rebuilder.rebuild(batch).entrySet()) {
          blocks.write(block.getKey(), offset, block.getValue());
          progress.advance(block.getValue().remaining());
        }
        offset += batch.bytes(encoding.code().subBlocks());
      }
      for (int block : lost) {
        if (!encoding.isChecksumOf(block, blocks.checksum(block))) {
          throw new MismatchException(stripe.pathOf(block));
        }
      }
      blocks.seal(encoding);
      List<Path> setAside = makeRoom(stripe, overwrite);
      blocks.publish(true);
      return new FolderRepair(rebuilder.traffic(), setAside);
    }
  }

  private static List<Path> makeRoom(Inspection stripe, boolean overwrite) throws IOException {
    List<Path> setAside = new ArrayList<>();
    for (Map.Entry<Integer, Loss> loss : stripe.losses().entrySet()) {
      Path path = stripe.pathOf(loss.getKey());
      if (loss.getValue() == Loss.FOREIGN && (!overwrite || Files.isDirectory(path))) {
        setAside.add(StripeFolder.setAside(path));
      }
    }
    return setAside;
  }

  public Traffic traffic() {
    return traffic;
  }

  /** The new names of the foreign blocks. */
  public List<Path> setAside() {
    return setAside;
  }
}

package org.doubler.folders;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Reads the blocks of one encoding. It checks nothing: {@link Inspection} does. */
final class StoredBlocks implements Closeable {
  private final StripeFolder folder;
  private final Encoding encoding;
  private final int headerBytes;
  private final Map<Integer, FileChannel> open = new HashMap<>();

  StoredBlocks(StripeFolder folder, Encoding encoding) {
    this.folder = folder;
    this.encoding = encoding;
    headerBytes = BlockHeader.bytesFor(encoding.strips());
  }

  /** The size of a whole block's file. */
  long fileBytes() {
    return headerBytes + encoding.blockBytes();
  }

  /** Fills what remains of {@code buffer}, whose position does not move. */
  void read(int block, long offset, ByteBuffer buffer) throws IOException {
    if (!open.containsKey(block)) {
      open.put(block, FileChannel.open(pathOf(block)));
    }
    for (ByteBuffer left = buffer.slice(); left.hasRemaining(); ) {
      if (open.get(block).read(left, headerBytes + offset + left.position()) < 0) {
        throw new EOFException(pathOf(block) + " was cut short while it was being read");
      }
    }
  }

  Path pathOf(int block) {
    return folder.pathOf(encoding.code(), block);
  }

  @Override
  public void close() throws IOException {
    for (FileChannel channel : open.values()) {
      channel.close();
    }
  }
}

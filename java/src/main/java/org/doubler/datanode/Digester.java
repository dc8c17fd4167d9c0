package org.doubler.datanode;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.apache.hadoop.io.MD5Hash;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Digest;

/** Works out from a block's bytes what a DataNode works out from its checksum file. */
final class Digester {
  private static final int COPY_BYTES = 16 << 10;

  private final DataChecksum chunk;
  private final DataChecksum whole;
  private final MessageDigest md5;
  private final byte[] copy = new byte[COPY_BYTES];
  private final byte[] sum = new byte[Integer.BYTES];
  private int inChunk;

  Digester(DataChecksum storedWith) {
    chunk = like(storedWith);
    whole = like(storedWith);
    try {
      // Not MD5Hash's, which belongs to the thread and is reset by whoever asks for it next.
      md5 = MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static DataChecksum like(DataChecksum model) {
    return DataChecksum.newDataChecksum(model.getChecksumType(), model.getBytesPerChecksum());
  }

  /** Consumes {@code bytes}. */
  void update(ByteBuffer bytes) {
    while (bytes.hasRemaining()) {
      int leftInChunk = chunk.getBytesPerChecksum() - inChunk;
      int length = Math.min(Math.min(bytes.remaining(), copy.length), leftInChunk);
      bytes.get(copy, 0, length);
      chunk.update(copy, 0, length);
      whole.update(copy, 0, length);
      inChunk += length;
      if (length == leftInChunk) {
        endChunk();
      }
    }
  }

  private void endChunk() {
    ByteBuffer.wrap(sum).putInt((int) chunk.getValue());
    md5.update(sum, 0, chunk.getChecksumSize());
    chunk.reset();
    inChunk = 0;
  }

  Digest finish() {
    if (inChunk > 0) {
      endChunk();
    }
    return new Digest(like(chunk), new MD5Hash(md5.digest()), (int) whole.getValue());
  }
}

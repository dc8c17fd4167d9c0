package org.doubler.lab;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;

/** Byte-for-byte comparison, in constant memory. */
public final class Bytes {
  private static final int CHUNK_BYTES = 1 << 18;

  private Bytes() {}

  public static boolean same(Path expected, Path actual) throws IOException {
    try (InputStream in = Files.newInputStream(actual)) {
      return same(expected, in);
    }
  }

  public static boolean same(Path expected, InputStream actual) throws IOException {
    byte[] wanted = new byte[CHUNK_BYTES];
    byte[] found = new byte[CHUNK_BYTES];
    try (InputStream in = Files.newInputStream(expected)) {
      while (true) {
        ByteBuffer chunk = ByteBuffer.wrap(wanted, 0, IOUtils.read(in, wanted));
        if (!chunk.equals(ByteBuffer.wrap(found, 0, IOUtils.read(actual, found)))) {
          return false;
        }
        if (!chunk.hasRemaining()) {
          return true;
        }
      }
    }
  }
}

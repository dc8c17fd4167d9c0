package org.doubler.lab;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A test file whose every byte follows from its path and offset, so that no copy is kept. */
public final class Content {
  private static final int CHUNK_BYTES = 1 << 20;

  private final String path;
  private final long length;

  private final long seed;

  public Content(String path, long length) {
    this(path, length, (long) path.hashCode() << 32);
  }

  private Content(String path, long length, long seed) {
    this.seed = seed;
    this.path = path;
    this.length = length;
  }

  public String path() {
    return path;
  }

  public long length() {
    return length;
  }

  /** The same bytes, after a rename or in a snapshot. */
  public Content at(String otherPath) {
    return new Content(otherPath, length, seed);
  }

  /** What is left after a truncate. */
  public Content cutTo(long newLength) {
    return new Content(path, newLength, seed);
  }

  /** Appends to the file, and returns what it then holds. */
  public Content appendTo(FileSystem fs, long count) throws IOException {
    Content longer = new Content(path, length + count, seed);
    try (OutputStream out = fs.append(new Path(path))) {
      longer.writeFrom(length, out);
    }
    return longer;
  }

  public byte[] bytes(long offset, int count) {
    byte[] bytes = new byte[count];
    long word = 0;
    for (int i = 0; i < count; i++) {
      int place = (int) (offset + i) & 7;
      if (i == 0 || place == 0) {
        word = scramble(seed + ((offset + i) >>> 3));
      }
      bytes[i] = (byte) (word >>> (8 * place));
    }
    return bytes;
  }

  /** Not linear over GF(2), so a wrong coefficient cannot cancel out. */
  private static long scramble(long index) {
    long mixed = (index + 1) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 31)) * 0xbf58476d1ce4e5b9L;
    return mixed ^ (mixed >>> 29);
  }

  /** Creates the file, with the erasure coding policy of its folder. */
  public Content writeTo(FileSystem fs) throws IOException {
    try (OutputStream out = fs.create(new Path(path))) {
      writeTo(out);
    }
    return this;
  }

  public void writeTo(OutputStream out) throws IOException {
    writeFrom(0, out);
  }

  private void writeFrom(long start, OutputStream out) throws IOException {
    for (long offset = start; offset < length; offset += CHUNK_BYTES) {
      out.write(bytes(offset, chunkAt(offset)));
    }
  }

  /** Reads the whole file in order, and fails at the first wrong byte. */
  public void verify(FileSystem fs) throws IOException {
    try (FSDataInputStream in = fs.open(new Path(path))) {
      for (long offset = 0; offset < length; offset += CHUNK_BYTES) {
        byte[] read = new byte[chunkAt(offset)];
        in.readFully(read);
        verify(offset, read);
      }
      requireEnd(in);
    }
  }

  /** Makes one positioned read on a new stream, and fails at the first wrong byte. */
  public void verifyRange(FileSystem fs, long offset, int count) throws IOException {
    byte[] read = new byte[count];
    try (FSDataInputStream in = fs.open(new Path(path))) {
      in.readFully(offset, read);
    }
    verify(offset, read);
  }

  public void verify(long offset, byte[] read) {
    byte[] expected = bytes(offset, read.length);
    if (Arrays.equals(expected, read)) {
      return;
    }
    int wrong = 0;
    while (expected[wrong] == read[wrong]) {
      wrong++;
    }
    throw new AssertionError(
        String.format(
            "%s has %02x at offset %d, but %02x was written",
            path, read[wrong], offset + wrong, expected[wrong]));
  }

  private void requireEnd(InputStream in) throws IOException {
    if (in.read() >= 0) {
      throw new AssertionError(path + " is longer than the " + length + " bytes written");
    }
  }

  private int chunkAt(long offset) {
    return (int) Math.min(CHUNK_BYTES, length - offset);
  }
}

package org.doubler.experiments.trial;

import static org.doubler.experiments.plan.Shape.MIB;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Random;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file of random bytes. Each MiB is a window on one pool, at a place that follows from the path
 * and the offset. So making and checking it cost next to nothing beside the reads and writes.
 */
final class Sample {
  private static final byte[] POOL = new byte[17 * MIB];

  static {
    new Random(1).nextBytes(POOL);
  }

  final Path path;
  final long length;

  Sample(String path, long length) {
    this.path = new Path(path);
    this.length = length;
  }

  private int placeOf(long offset) {
    long mixed = (((long) path.toString().hashCode() << 32) + offset / MIB) * 0x9e3779b97f4a7c15L;
    return (int) (mixed >>> 40) + (int) (offset % MIB);
  }

  /** Closes the stream. */
  void writeTo(OutputStream stream) throws IOException {
    try (OutputStream out = stream) {
      for (long offset = 0; offset < length; offset += MIB) {
        out.write(POOL, placeOf(offset), (int) Math.min(MIB, length - offset));
      }
    }
  }

  /** Throws unless {@code count} bytes from {@code start} in the array are those at the offset. */
  void check(long offset, byte[] read, int start, int count) throws IOException {
    for (int done = 0; done < count; ) {
      long at = offset + done;
      int part = (int) Math.min(count - done, MIB - at % MIB);
      if (!ByteBuffer.wrap(read, start + done, part)
          .equals(ByteBuffer.wrap(POOL, placeOf(at), part))) {
        throw new IOException(path + " came back changed, within a MiB of byte " + at);
      }
      done += part;
    }
  }

  void readAndCheck(FileSystem fs) throws IOException {
    byte[] buffer = new byte[MIB];
    try (FSDataInputStream in = fs.open(path)) {
      for (long offset = 0; offset < length; offset += MIB) {
        int count = (int) Math.min(MIB, length - offset);
        in.readFully(buffer, 0, count);
        check(offset, buffer, 0, count);
      }
    }
  }
}

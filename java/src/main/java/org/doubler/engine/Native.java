package org.doubler.engine;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.doubler.model.Fields;

/** Every call across JNI. {@code native/bridge} is the other side. */
final class Native {
  private Native() {}

  /** Throws {@link UnsatisfiedLinkError} unless the library is of the jar's version. */
  static native void requireVersion(String jarVersion);

  /** Connects the log, and returns the kernel's name. */
  static native String start(int logLevel);

  static native byte[] describe(String code);

  static native byte[] plan(
      String code, int[] places, int[] wanted, int targetRack, long rotation, String method)
      throws UnrecoverableException;

  static native byte[] shareAmong(String code, int[] places, int[] targets)
      throws UnrecoverableException;

  /**
   * @param crossRackBlocks the traffic of one repair, or NaN for the code's own
   */
  static native byte[] mttdl(String code, String method, double crossRackBlocks, double[] rates);

  /**
   * @param listing "short", "all", or the name of one code or policy
   */
  static native byte[] survey(int[] needs, double maxStorage, double[] rates, String listing);

  /**
   * @param id stands for {@code description}, which the library then need not read again
   * @param buffers the direct inputs and then the outputs, in an array that no other thread sees
   */
  static native void apply(
      long id,
      byte[] description,
      ByteBuffer[] buffers,
      int[] positions,
      int subStripBytes,
      int strips,
      boolean parallel);

  /**
   * @param buffers as for {@link #apply}, and then the sums of each input, or null
   */
  static native int applyChecked(
      long id,
      byte[] description,
      ByteBuffer[] buffers,
      int[] positions,
      int subStripBytes,
      int strips,
      int chunkBytes);

  static native boolean isCopy(long id, byte[] description);

  static native void computeSums(
      ByteBuffer data, int position, int length, int chunkBytes, ByteBuffer sums, int sumsPosition);

  static native int firstMismatch(
      ByteBuffer data, int position, int length, int chunkBytes, ByteBuffer sums, int sumsPosition);

  static native long fingerprint(
      long seed, long index, ByteBuffer segment, int position, int length);

  /**
   * @param fingerprints of every sub-block of the stripe; only those of held blocks are read
   */
  static native byte[] judge(String code, int[] places, long[] fingerprints);

  /** Reads what one of the methods above returned. */
  static <T> T read(byte[] answer, Fields.Reader<T> reader) {
    try {
      return Fields.decode(answer, reader);
    } catch (IOException e) {
      throw new IllegalStateException("the library's answer is malformed", e);
    }
  }

  /** Called by the library. */
  static void log(int level, String message) {
    EngineLog.log(level, message);
  }
}

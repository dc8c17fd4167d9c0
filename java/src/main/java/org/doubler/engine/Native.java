package org.doubler.engine;

import java.nio.ByteBuffer;

/** Every call across JNI. {@code native/bridge} is the other side. */
final class Native {
  private Native() {}

  /** Throws {@link UnsatisfiedLinkError} unless the library is of the jar's version. */
  static native void requireVersion(String jarVersion);

  /** Connects the log, and returns the kernel's name. */
  static native String start(int logLevel);

  static native byte[] describe(String code);

  static native byte[] plan(String code, int[] places, int[] wanted, int targetRack, long rotation)
      throws UnrecoverableException;

  static native byte[] shareAmong(String code, int[] places, int[] targets)
      throws UnrecoverableException;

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
      int strips);

  /** Called by the library. */
  static void log(int level, String message) {
    EngineLog.log(level, message);
  }
}

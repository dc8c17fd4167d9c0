package org.doubler.folders;

import java.nio.ByteBuffer;

/**
 * Direct memory that is handed out afresh for each batch, so that use does not grow with a file.
 */
final class Arena {
  private final ByteBuffer memory;

  Arena(int bytes) {
    memory = ByteBuffer.allocateDirect(bytes);
  }

  /** It holds whatever the last batch left. */
  ByteBuffer take(int bytes) {
    ByteBuffer taken = part(memory, memory.position(), bytes);
    memory.position(memory.position() + bytes);
    return taken;
  }

  ByteBuffer[] take(int buffers, int bytesEach) {
    ByteBuffer[] taken = new ByteBuffer[buffers];
    for (int i = 0; i < buffers; i++) {
      taken[i] = take(bytesEach);
    }
    return taken;
  }

  /** Takes back every buffer. */
  void reset() {
    memory.clear();
  }

  /** A view with a position of its own. */
  static ByteBuffer part(ByteBuffer buffer, int offset, int bytes) {
    ByteBuffer view = buffer.duplicate();
    view.limit(offset + bytes).position(offset);
    return view.slice();
  }
}

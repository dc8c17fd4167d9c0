package org.doubler.striped;

import java.nio.ByteBuffer;
import org.apache.hadoop.HadoopIllegalArgumentException;
import org.doubler.engine.Operation;

/** The buffer rules of Hadoop's raw coders. */
final class Cells {
  private Cells() {}

  /** Arrays as buffers. An absent input stays null. */
  static ByteBuffer[] wrap(byte[][] arrays) {
    ByteBuffer[] buffers = new ByteBuffer[arrays.length];
    for (int i = 0; i < arrays.length; i++) {
      buffers[i] = arrays[i] == null ? null : ByteBuffer.wrap(arrays[i]);
    }
    return buffers;
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new HadoopIllegalArgumentException(otherwise);
    }
  }

  /** Codes {@code used} into {@code outputs}, and consumes all {@code inputs}, as Hadoop does. */
  static void code(
      Operation operation, ByteBuffer[] inputs, ByteBuffer[] used, ByteBuffer[] outputs) {
    requirePresent(used);
    requirePresent(outputs);
    int length = used[0].remaining();
    for (ByteBuffer input : inputs) {
      require(input == null || input.remaining() == length, "The inputs differ in length");
    }
    operation.apply(used, outputs, length);
    for (ByteBuffer input : inputs) {
      if (input != null) {
        input.position(input.limit());
      }
    }
  }

  private static void requirePresent(ByteBuffer[] buffers) {
    require(buffers.length > 0, "There are no buffers");
    for (ByteBuffer buffer : buffers) {
      require(buffer != null, "A buffer that is needed is null");
    }
  }
}

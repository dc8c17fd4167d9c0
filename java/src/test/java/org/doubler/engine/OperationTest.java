package org.doubler.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Arrays;
import org.doubler.model.Fields;
import org.doubler.model.Matrix;
import org.doubler.model.Place;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class OperationTest {
  private final Operation xor = Code.named("XOR(3,2,3)").encoder();

  private static ByteBuffer direct(int... bytes) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(bytes.length);
    Arrays.stream(bytes).forEach(b -> buffer.put((byte) b));
    buffer.flip();
    return buffer;
  }

  private static ByteBuffer[] all(ByteBuffer... buffers) {
    return buffers;
  }

  private static void assertRefused(String reason, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(reason), message);
  }

  @Test
  void subStripsInterleaveAlikeInHeapAndDirectBuffers() throws Exception {
    // From a buffer (a, b) and a buffer (c), one buffer (b + c, a).
    byte[] matrix = {0, 2, 0, 3, 0, 0, 0, 3, 0, 2, 0, 1, 1, 0, 2, 1, 0, 1, 0, 0, 1};
    Operation operation =
        new Operation(Fields.decode(matrix, Matrix::readFrom), new int[] {2, 1}, new int[] {2});
    for (ByteBuffer output : all(ByteBuffer.allocateDirect(8), ByteBuffer.allocate(8))) {
      operation.apply(all(direct(1, 2, 3, 4, 5, 6, 7, 8), direct(16, 32, 48, 64)), all(output), 2);
      assertEquals(direct(19, 36, 1, 2, 55, 72, 5, 6), output);
    }
  }

  @Test
  void unsafeBuffersAreRefused() {
    ByteBuffer a = direct(1, 2);
    assertRefused("output 0 overlaps", () -> xor.apply(all(a, direct(3, 4)), all(a.slice()), 2));
    assertRefused("buffer 1 has 1 bytes", () -> xor.apply(all(a, direct(3)), all(direct(0, 0)), 2));
    assertRefused("got 1 inputs", () -> xor.apply(all(a), all(direct(0, 0)), 2));
    assertThrows(
        ReadOnlyBufferException.class,
        () -> xor.apply(all(a, a), all(direct(0, 0).asReadOnlyBuffer()), 2));
  }

  @Test
  void theLibraryChecksBoundsItself() {
    byte[] copy = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 1};
    ByteBuffer[] buffers = all(direct(1, 2), direct(0, 0));
    assertRefused(
        "do not fit", () -> Native.apply(-1, copy, buffers, new int[] {0, 1}, 2, 1, false));
    assertRefused(
        "negative", () -> Native.apply(-1, copy, buffers, new int[] {-1, 0}, 2, 1, false));
    assertRefused(
        "malformed", () -> Native.apply(-2, new byte[3], buffers, new int[2], 2, 1, false));
  }

  @Test
  void errorsOfTheEngineBecomeExceptions() {
    assertRefused("\"RS-6-3\" is not a code", () -> Code.named("RS-6-3"));
    Code code = Code.named("xor(3, 2, 3)");
    Place held = Place.held("/a", true);
    assertRefused("a place for each", () -> code.plan(Arrays.asList(held), new int[] {0}, "/a", 0));
    assertThrows(
        UnrecoverableException.class,
        () -> code.plan(Arrays.asList(Place.LOST, Place.LOST, held), new int[] {0}, "/a", 0));
  }
}

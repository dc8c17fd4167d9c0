package org.doubler.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Random;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;
import org.doubler.model.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Checksums alone and within an operation. Hadoop is the oracle. */
class Crc32cTest {
  private static final int GUARD_BYTES = 67;

  private final Random random = new Random(32);

  /** Random bytes, with more before the position and after the limit. */
  private ByteBuffer guarded(int length) {
    byte[] bytes = new byte[length + 2 * GUARD_BYTES];
    random.nextBytes(bytes);
    ByteBuffer buffer = ByteBuffer.allocateDirect(bytes.length).put(bytes);
    buffer.position(GUARD_BYTES).limit(GUARD_BYTES + length);
    return buffer;
  }

  private ByteBuffer hadoopSums(ByteBuffer data, int chunkBytes) {
    ByteBuffer sums = guarded((data.remaining() + chunkBytes - 1) / chunkBytes * 4);
    DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, chunkBytes)
        .calculateChunkedSums(data.duplicate(), sums.duplicate());
    return sums;
  }

  private static ByteBuffer whole(ByteBuffer buffer) {
    ByteBuffer view = buffer.duplicate();
    view.clear();
    return view;
  }

  private static void flip(ByteBuffer buffer, int offset) {
    int index = buffer.position() + offset;
    buffer.put(index, (byte) (buffer.get(index) ^ 16));
  }

  private static ByteBuffer[] all(ByteBuffer... buffers) {
    return buffers;
  }

  private static Operation operation(byte[] matrix, int[] inputWidths, int... outputWidths)
      throws IOException {
    return new Operation(Fields.decode(matrix, Matrix::readFrom), inputWidths, outputWidths);
  }

  private static void assertRefused(String reason, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(reason), message);
  }

  @Test
  void sumsAreHadoopsAndNothingElseChanges() {
    for (int chunkBytes : new int[] {1, 7, 100, 512, 4096, 1 << 20}) {
      for (int length : new int[] {0, 1, 511, 512, 513, 70_001}) {
        ByteBuffer data = guarded(length);
        ByteBuffer expected = hadoopSums(data, chunkBytes);
        ByteBuffer sums = guarded(expected.remaining());
        whole(sums).put(whole(expected));
        sums.duplicate().put(guarded(sums.remaining()));
        Crc32c.compute(data, chunkBytes, sums);
        assertEquals(whole(expected), whole(sums));
        assertEquals(-1, Crc32c.firstMismatch(data, chunkBytes, sums.asReadOnlyBuffer()));
        assertEquals(GUARD_BYTES, data.position());
        assertEquals(GUARD_BYTES, sums.position());
      }
    }
  }

  @Test
  void theFirstBadChunkIsFound() {
    ByteBuffer data = guarded(100 * 512 + 5);
    ByteBuffer sums = hadoopSums(data, 512);
    flip(data, 100 * 512 + 4);
    assertEquals(100 * 512, Crc32c.firstMismatch(data, 512, sums));
    flip(sums, 41 * 4 + 3);
    assertEquals(41 * 512, Crc32c.firstMismatch(data, 512, sums));
    flip(data, 0);
    assertEquals(0, Crc32c.firstMismatch(data, 512, sums));
  }

  @Test
  void anOperationChecksEverySubStripThatHasSums() throws IOException {
    // From buffers (a, b), (c) and (d), one buffer (7b + c + d). Nothing uses a.
    byte[] matrix = {0, 1, 0, 4, 0, 0, 0, 3, 0, 3, 0, 1, 7, 0, 2, 1, 0, 3, 1};
    Operation operation = operation(matrix, new int[] {2, 1, 1}, 1);
    for (int chunkBytes : new int[] {3, 512}) {
      int subStrip = 20 * chunkBytes;
      ByteBuffer[] inputs =
          all(guarded(4 * subStrip), guarded(2 * subStrip), guarded(2 * subStrip));
      ByteBuffer[] sums =
          all(hadoopSums(inputs[0], chunkBytes), null, hadoopSums(inputs[2], chunkBytes));
      ByteBuffer expected = guarded(2 * subStrip);
      ByteBuffer output = guarded(2 * subStrip);
      operation.apply(inputs, all(expected), subStrip);
      assertEquals(-1, operation.applyChecked(inputs, sums, chunkBytes, all(output), subStrip));
      assertEquals(expected, output);
      assertEquals(-1, operation.applyChecked(inputs, new ByteBuffer[3], 0, all(output), subStrip));

      for (int input : new int[] {0, 2}) {
        for (ByteBuffer spoilt : all(inputs[input], sums[input])) {
          for (int offset : new int[] {0, spoilt.remaining() / 2, spoilt.remaining() - 1}) {
            flip(spoilt, offset);
            assertEquals(
                input, operation.applyChecked(inputs, sums, chunkBytes, all(output), subStrip));
            flip(spoilt, offset);
          }
        }
      }
    }
  }

  @Test
  void onlyTheIdentityOnOneBufferIsACopy() throws IOException {
    byte[] identity = {0, 2, 0, 2, 0, 0, 0, 2, 0, 1, 0, 0, 1, 0, 1, 0, 1, 1};
    byte[] swap = {0, 2, 0, 2, 0, 0, 0, 2, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1};
    byte[] first = {0, 1, 0, 2, 0, 0, 0, 1, 0, 1, 0, 0, 1};
    assertTrue(operation(identity, new int[] {2}, 2).isCopy());
    assertFalse(operation(identity, new int[] {1, 1}, 2).isCopy());
    assertFalse(operation(identity, new int[] {2}, 1, 1).isCopy());
    assertFalse(operation(swap, new int[] {2}, 2).isCopy());
    assertFalse(operation(first, new int[] {2}, 1).isCopy());
  }

  @Test
  void buffersThatDoNotFitAreRefused() {
    ByteBuffer data = guarded(8);
    assertRefused("need 8", () -> Crc32c.compute(data, 7, guarded(4)));
    assertRefused("need 4", () -> Crc32c.firstMismatch(data, 8, guarded(8)));
    assertRefused("at least 1 byte", () -> Crc32c.compute(data, 0, guarded(4)));
    assertRefused("not direct", () -> Crc32c.compute(data, 8, ByteBuffer.allocate(4)));
    assertRefused("overlap", () -> Crc32c.compute(data, 4, data));
    assertThrows(
        ReadOnlyBufferException.class, () -> Crc32c.compute(data, 4, data.asReadOnlyBuffer()));

    Operation xor = Code.named("XOR(3,2,3)").encoder();
    ByteBuffer[] inputs = all(data, data);
    ByteBuffer[] out = all(guarded(8));
    ByteBuffer[] heap = all(ByteBuffer.allocate(8));
    assertRefused("sums for 1", () -> xor.applyChecked(inputs, all(data), 4, out, 8));
    assertRefused("need 4", () -> xor.applyChecked(inputs, all(null, data), 8, out, 8));
    assertRefused("whole chunks", () -> xor.applyChecked(inputs, all(null, data), 5, out, 8));
    assertRefused("overlaps", () -> xor.applyChecked(inputs, all(null, out[0]), 4, out, 8));
    assertRefused("not direct", () -> xor.applyChecked(inputs, all(null, null), 4, heap, 8));
  }
}

package org.doubler.engine;

import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;
import org.doubler.model.Input;
import org.doubler.model.Matrix;
import org.doubler.model.Step;

/**
 * A step from the network, through Java's decoder and then the library's. What both accept must
 * multiply as its bytes say, by the schoolbook's arithmetic.
 */
public final class PlanTarget extends Target {
  /** Whole vectors, and a tail. */
  private static final int SUB_STRIP_BYTES = 67;

  private static final int MAX_SUB_STRIPS = 500;
  private static final int SHAPE_BYTES = 8;

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String name : new String[] {"XOR(3,2,3)", "RS(9,6,3)", "DRC(6,4,3)", "MSR(6,4,3)"}) {
      Code code = Code.named(name);
      seeds.add(
          Fields.encode(
              code.plan(code.placesWithout(singletonList(0)), new int[] {0}, "0", 0)
                  .runs()
                  .get(0)));
    }
    return seeds;
  }

  @Override
  public int quickRounds() {
    return 1000;
  }

  @Override
  protected long allowanceBytes(int inputBytes) {
    return 4 * super.allowanceBytes(inputBytes);
  }

  @Override
  protected void check(byte[] input) throws IOException {
    Step step = Fields.decode(input, Step::readFrom);
    assertArrayEquals(input, Fields.encode(step));
    multiply(step);
  }

  private static void multiply(Step step) throws IOException {
    Matrix matrix = step.matrix();
    Fields.require(matrix.width() + matrix.height() <= MAX_SUB_STRIPS, "too large to try");
    byte[] columns = new byte[matrix.width() * SUB_STRIP_BYTES];
    new Random(1).nextBytes(columns);
    ByteBuffer[] inputs = new ByteBuffer[step.inputs().size()];
    for (int i = 0, at = 0; i < inputs.length; at += inputs[i++].remaining()) {
      inputs[i] = ByteBuffer.wrap(columns, at, step.inputs().get(i).width() * SUB_STRIP_BYTES);
    }
    ByteBuffer rows = ByteBuffer.allocate(matrix.height() * SUB_STRIP_BYTES);
    try {
      Operation.of(step, 1).apply(inputs, new ByteBuffer[] {rows}, SUB_STRIP_BYTES);
    } catch (IllegalArgumentException malformed) {
      throw new IOException(malformed);
    }
    assertArrayEquals(product(matrix, columns), rows.array());
    for (Input input : step.inputs()) {
      if (input.isRelay()) {
        multiply(input.step());
      }
    }
  }

  private static byte[] product(Matrix matrix, byte[] columns) {
    ByteBuffer entries = ByteBuffer.wrap(Fields.encode(matrix::writeTo));
    entries.position(SHAPE_BYTES);
    byte[] rows = new byte[matrix.height() * SUB_STRIP_BYTES];
    for (int row = 0; row < rows.length; row += SUB_STRIP_BYTES) {
      for (int left = entries.getChar(); left > 0; left--) {
        int column = entries.getChar() * SUB_STRIP_BYTES;
        int coefficient = Byte.toUnsignedInt(entries.get());
        for (int i = 0; i < SUB_STRIP_BYTES; i++) {
          rows[row + i] ^= times(coefficient, Byte.toUnsignedInt(columns[column + i]));
        }
      }
    }
    return rows;
  }

  private static byte times(int a, int b) {
    int product = 0;
    for (int bit = 7; bit >= 0; bit--) {
      product = (product << 1) ^ ((product >> 7) * 0x11D) ^ (((a >> bit) & 1) * b);
    }
    return (byte) product;
  }
}

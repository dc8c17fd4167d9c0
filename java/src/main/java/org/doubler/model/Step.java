package org.doubler.model;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * What one node does in a repair: {@code NodeEncode} at a helper, {@code RelayerEncode} at a
 * relayer, {@code Decode} at the target. Each multiplies its inputs by a matrix.
 */
public final class Step implements Fields.Writable {
  /** No node relays twice, and a stripe has at most this many blocks. */
  private static final int MAX_DEPTH = 255;

  private final List<Input> inputs;
  private final Matrix matrix;

  private Step(List<Input> inputs, Matrix matrix) {
    this.inputs = inputs;
    this.matrix = matrix;
  }

  public List<Input> inputs() {
    return inputs;
  }

  /** Has a column for each sub-block of the inputs, in their order. */
  public Matrix matrix() {
    return matrix;
  }

  /** The inputs of this step and of every step upstream. */
  public Stream<Input> allInputs() {
    return inputs.stream()
        .flatMap(
            input ->
                input.isRelay()
                    ? Stream.concat(Stream.of(input), input.step().allInputs())
                    : Stream.of(input));
  }

  public static Step readFrom(DataInputStream in) throws IOException {
    return readFrom(in, 0);
  }

  static Step readFrom(DataInputStream in, int depth) throws IOException {
    Fields.require(depth <= MAX_DEPTH, "steps are nested more than " + MAX_DEPTH + " deep");
    List<Input> inputs = Fields.readList(in, rest -> Input.readFrom(rest, depth));
    Matrix matrix = Matrix.readFrom(in);
    Fields.require(
        matrix.height() > 0 && matrix.width() == inputs.stream().mapToLong(Input::width).sum(),
        "a step's matrix does not fit its inputs");
    return new Step(inputs, matrix);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    Fields.writeList(out, inputs);
    matrix.writeTo(out);
  }
}

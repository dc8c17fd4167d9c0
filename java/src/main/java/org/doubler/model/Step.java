package org.doubler.model;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * What one node does in a repair: {@code NodeEncode} at a helper, {@code RelayerEncode} at a
 * relayer, {@code Decode} at the target. Each multiplies its inputs by a matrix.
 */
public final class Step implements Fields.Writable {
  /** No node relays twice, and a stripe has at most this many blocks. */
  private static final int MAX_DEPTH = 255;

  /** Of a step and all upstream: each block is read once, and its holder relays once. */
  private static final int MAX_INPUTS = 2 * MAX_DEPTH;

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
    Stream.Builder<Input> all = Stream.builder();
    addInputsTo(all);
    return all.build();
  }

  private void addInputsTo(Stream.Builder<Input> all) {
    for (Input input : inputs) {
      all.add(input);
      if (input.isRelay()) {
        input.step().addInputsTo(all);
      }
    }
  }

  public static Step readFrom(DataInputStream in) throws IOException {
    return readFrom(in, 0, new AtomicInteger());
  }

  static Step readFrom(DataInputStream in, int depth, AtomicInteger inputsRead) throws IOException {
    Fields.require(depth <= MAX_DEPTH, "steps are nested more than " + MAX_DEPTH + " deep");
    List<Input> inputs =
        Fields.readList(
            in,
            rest -> {
              Fields.require(
                  inputsRead.incrementAndGet() <= MAX_INPUTS,
                  "a plan has over " + MAX_INPUTS + " inputs");
              return Input.readFrom(rest, depth, inputsRead);
            });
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

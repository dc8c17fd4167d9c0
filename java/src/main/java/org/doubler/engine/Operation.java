package org.doubler.engine;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.doubler.model.Fields;
import org.doubler.model.Input;
import org.doubler.model.Matrix;
import org.doubler.model.Plan;
import org.doubler.model.Step;

/**
 * A matrix applied to buffers: encoding, {@code NodeEncode}, {@code RelayerEncode} or {@code
 * Decode}. It is immutable, holds nothing native, and serves any number of threads.
 *
 * <p>A buffer of width {@code w} holds {@code w} sub-strips of the first strip, then {@code w} of
 * the second, and so on. A stored block's width is its code's number of sub-blocks.
 */
public final class Operation {
  /** Heap buffers pass through this much direct memory at a time, which stays in the cache. */
  private static final int STAGING_BYTES = 256 << 10;

  private static final int MIN_STAGED_SUB_STRIP_BYTES = 1 << 10;
  private static final AtomicLong IDS = new AtomicLong();

  private final long id;
  private final boolean parallel;
  private final int inputCount;
  private final int[] widths;
  private final byte[] description;

  /** Null until asked for. Threads that race find the same answer. */
  private volatile Boolean copies;

  Operation(Matrix matrix, int[] inputWidths, int[] outputWidths) {
    Library.require();
    id = IDS.incrementAndGet();
    parallel = false;
    inputCount = inputWidths.length;
    widths = IntStream.concat(Arrays.stream(inputWidths), Arrays.stream(outputWidths)).toArray();
    description =
        Fields.encode(
            out -> {
              Fields.writeNumbers(out, inputWidths);
              Fields.writeNumbers(out, outputWidths);
              matrix.writeTo(out);
            });
  }

  private Operation(Operation serial) {
    id = serial.id;
    parallel = true;
    inputCount = serial.inputCount;
    widths = serial.widths;
    description = serial.description;
  }

  /**
   * {@code NodeEncode}: from the sub-blocks that a helper reads to the one buffer that it sends.
   */
  public static Operation nodeEncode(Step step) {
    return of(step, 1);
  }

  /** {@code RelayerEncode}: from what a relayer reads and receives to the buffer that it sends. */
  public static Operation relayerEncode(Step step) {
    return of(step, 1);
  }

  /**
   * {@code Decode}: from what the target receives in a run of {@code plan} to each wanted block.
   */
  public static Operation decode(Plan plan, int run) {
    return of(plan.runs().get(run), plan.wanted().length);
  }

  /**
   * The arithmetic of {@code step}, with its result cut into {@code outputs} buffers of equal
   * width: one for a helper or relayer, and one for each wanted block at the target.
   */
  public static Operation of(Step step, int outputs) {
    int[] inputWidths = step.inputs().stream().mapToInt(Input::width).toArray();
    return new Operation(
        step.matrix(), inputWidths, equalWidths(outputs, step.matrix().height() / outputs));
  }

  /**
   * This operation with the strips of each call shared among the processors, if all its buffers are
   * direct. That starts native threads which last as long as the process, so it is for tools and
   * not for daemons. No other method starts any.
   */
  public Operation inParallel() {
    return new Operation(this);
  }

  static int[] equalWidths(int buffers, int width) {
    int[] widths = new int[buffers];
    Arrays.fill(widths, width);
    return widths;
  }

  /**
   * Overwrites what remains of each output. What remains of every buffer must be the same whole
   * number of strips. No position moves. If all buffers are direct, nothing is copied.
   */
  public void apply(ByteBuffer[] inputs, ByteBuffer[] outputs, int subStripBytes) {
    ByteBuffer[] buffers = joined(inputs, outputs, 0);
    int strips = stripsIn(buffers, subStripBytes);
    if (strips == 0) {
      return;
    }
    int[] positions = positions(buffers);
    boolean direct = true;
    for (ByteBuffer buffer : buffers) {
      direct &= buffer.isDirect();
    }
    if (direct) {
      Native.apply(id, description, buffers, positions, subStripBytes, strips, parallel);
    } else {
      applyStaged(buffers, subStripBytes, strips);
    }
  }

  /**
   * As {@link #apply}, on direct buffers and the calling thread only, and checks every chunk of
   * each input whose sums are not null, whether or not the matrix uses it.
   *
   * @param sums for each input, the checksums of what remains of it as {@link Crc32c} lays them out
   * @param chunkBytes must divide {@code subStripBytes}, if there are any sums
   * @return the index of an input that does not match, and then the outputs hold garbage; or -1
   */
  public int applyChecked(
      ByteBuffer[] inputs,
      ByteBuffer[] sums,
      int chunkBytes,
      ByteBuffer[] outputs,
      int subStripBytes) {
    ByteBuffer[] buffers = joined(inputs, outputs, inputCount);
    int strips = stripsIn(buffers, subStripBytes);
    if (sums.length != inputCount) {
      throw new IllegalArgumentException(
          String.format("got sums for %d inputs of %d", sums.length, inputCount));
    }
    for (int i = 0; i < inputCount; i++) {
      if (sums[i] != null) {
        Crc32c.requireFit(inputs[i], chunkBytes, sums[i]);
        buffers[widths.length + i] = sums[i];
      }
    }
    if (strips == 0) {
      return -1;
    }
    return Native.applyChecked(
        id, description, buffers, positions(buffers), subStripBytes, strips, chunkBytes);
  }

  /** Whether the one output is always a plain copy of the one input, so a caller can skip this. */
  public boolean isCopy() {
    if (copies == null) {
      copies = Native.isCopy(id, description);
    }
    return copies;
  }

  /** The inputs, the outputs, and {@code spare} nulls. */
  private ByteBuffer[] joined(ByteBuffer[] inputs, ByteBuffer[] outputs, int spare) {
    if (inputs.length != inputCount || outputs.length != widths.length - inputCount) {
      throw new IllegalArgumentException(
          String.format(
              "got %d inputs and %d outputs, but expected %d and %d",
              inputs.length, outputs.length, inputCount, widths.length - inputCount));
    }
    ByteBuffer[] buffers = Arrays.copyOf(inputs, widths.length + spare);
    System.arraycopy(outputs, 0, buffers, inputCount, outputs.length);
    return buffers;
  }

  /** Also refuses read-only outputs, which native code cannot tell from others. */
  private int[] positions(ByteBuffer[] buffers) {
    int[] positions = new int[buffers.length];
    for (int i = 0; i < buffers.length; i++) {
      if (i >= inputCount && i < widths.length && buffers[i].isReadOnly()) {
        throw new ReadOnlyBufferException();
      }
      positions[i] = buffers[i] == null ? 0 : buffers[i].position();
    }
    return positions;
  }

  private int stripsIn(ByteBuffer[] buffers, int subStripBytes) {
    int strips = subStripBytes > 0 ? buffers[0].remaining() / widths[0] / subStripBytes : 0;
    for (int i = 0; i < widths.length; i++) {
      long expected = (long) strips * subStripBytes * widths[i];
      if (buffers[i].remaining() != expected) {
        throw new IllegalArgumentException(
            String.format(
                "buffer %d has %d bytes left, but %d strips of %d sub-strips of %d bytes need %d",
                i, buffers[i].remaining(), strips, widths[i], subStripBytes, expected));
      }
    }
    return strips;
  }

  /** Copying is safer than pinning arrays, which holds up the garbage collector. */
  private void applyStaged(ByteBuffer[] buffers, int subStripBytes, int strips) {
    int totalWidth = Arrays.stream(widths).sum();
    int sliceBytes = Math.max(MIN_STAGED_SUB_STRIP_BYTES, (STAGING_BYTES / totalWidth) & -64);
    ByteBuffer staging = BufferPool.takeRegardless(totalWidth * sliceBytes);
    ByteBuffer[] staged = new ByteBuffer[buffers.length];
    Arrays.fill(staged, staging);
    int[] positions = new int[buffers.length];
    for (int i = 1; i < buffers.length; i++) {
      positions[i] = positions[i - 1] + widths[i - 1] * sliceBytes;
    }
    try {
      for (int strip = 0; strip < strips; strip++) {
        for (int done = 0; done < subStripBytes; ) {
          int length = Math.min(sliceBytes, subStripBytes - done);
          for (int i = 0; i < buffers.length; i++) {
            if (i == inputCount) {
              Native.apply(id, description, staged, positions, length, 1, false);
            }
            for (int sub = 0; sub < widths[i]; sub++) {
              int offset = (strip * widths[i] + sub) * subStripBytes + done;
              ByteBuffer user = view(buffers[i], buffers[i].position() + offset, length);
              ByteBuffer stage = view(staging, positions[i] + sub * length, length);
              if (i < inputCount) {
                stage.put(user);
              } else {
                user.put(stage);
              }
            }
          }
          done += length;
        }
      }
    } finally {
      BufferPool.giveBack(staging);
    }
  }

  private static ByteBuffer view(ByteBuffer buffer, int position, int length) {
    ByteBuffer view = buffer.duplicate();
    view.limit(position + length).position(position);
    return view;
  }
}

package org.doubler.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;

/**
 * The native methods that take buffers, without Java's checks before them. The buffers are slices
 * of one arena, which may overlap, and the library must write nothing outside them.
 */
public final class BridgeTarget extends Target {
  private static final int APPLY = 0;
  private static final int APPLY_CHECKED = 1;
  private static final int COMPUTE_SUMS = 2;
  private static final int FINGERPRINT = 3;
  private static final int FIRST_MISMATCH = 4;

  private static final int GRAIN_BYTES = 8;
  private static final int NULL = 255;
  private static final int ON_HEAP = 254;

  /** Two inputs and an output, each of width 1, and a row with an entry for each input. */
  private static final byte[] DESCRIPTION = {
    0, 2, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 2, 0, 0, 0, 2, 0, 2, 0, 0, 7, 0, 1, 9
  };

  /** Apart from those of {@link Operation}, since the library remembers a matrix by its ID. */
  private static final AtomicLong IDS = new AtomicLong(Long.MIN_VALUE);

  private final byte[] pattern = new byte[2 * 256 * GRAIN_BYTES];
  private final ByteBuffer arena = ByteBuffer.allocateDirect(pattern.length);

  public BridgeTarget() {
    Library.require();
    new Random(1).nextBytes(pattern);
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int method = APPLY; method <= FIRST_MISMATCH; method++) {
      seeds.add(
          Inputs.ofKind(
              method,
              out -> {
                out.writeInt(128);
                out.writeInt(2);
                out.writeInt(64);
                out.writeByte(5);
                for (int start : new int[] {1, 41, 81, 121, NULL}) {
                  out.write(new byte[] {(byte) start, 33, 0, 0, 0, 8});
                }
                out.write(DESCRIPTION);
              }));
    }
    return seeds;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    arena.clear();
    arena.put(pattern);
    boolean refused = Fields.decode(input, this::callIsRefused);
    if (refused) {
      arena.clear();
      assertEquals(ByteBuffer.wrap(pattern), arena, "a refused call wrote");
      throw new IOException("the library refused");
    }
  }

  private boolean callIsRefused(DataInputStream in) throws IOException {
    int method = in.readUnsignedByte();
    int bytes = in.readInt();
    int strips = in.readInt();
    int chunkBytes = in.readInt();
    ByteBuffer[] buffers = new ByteBuffer[Math.max(2, in.readUnsignedByte())];
    int[] positions = new int[buffers.length];
    boolean[] lent = new boolean[pattern.length / GRAIN_BYTES];
    for (int i = 0; i < buffers.length; i++) {
      buffers[i] = readBuffer(in, lent);
      positions[i] = in.readInt();
    }
    byte[] description = Fields.readBytes(in, in.available());
    long id = IDS.incrementAndGet();
    try {
      if (method == APPLY) {
        Native.apply(id, description, buffers, positions, bytes, strips, false);
      } else if (method == APPLY_CHECKED) {
        int corrupt =
            Native.applyChecked(id, description, buffers, positions, bytes, strips, chunkBytes);
        assertTrue(-1 <= corrupt && corrupt < buffers.length);
      } else if (method == COMPUTE_SUMS) {
        Native.computeSums(buffers[0], positions[0], bytes, chunkBytes, buffers[1], positions[1]);
      } else if (method == FINGERPRINT) {
        Native.fingerprint(chunkBytes, strips, buffers[0], positions[0], bytes);
      } else {
        int wrong =
            Native.firstMismatch(
                buffers[0], positions[0], bytes, chunkBytes, buffers[1], positions[1]);
        assertTrue(-1 <= wrong && wrong < bytes);
      }
    } catch (IllegalArgumentException refused) {
      return true;
    }
    for (int at = 0; at < pattern.length; at++) {
      assertTrue(lent[at / GRAIN_BYTES] || arena.get(at) == pattern[at], "it wrote out of bounds");
    }
    return false;
  }

  private ByteBuffer readBuffer(DataInputStream in, boolean[] lent) throws IOException {
    int start = in.readUnsignedByte();
    int grains = in.readUnsignedByte();
    if (start == NULL || start == ON_HEAP) {
      return start == NULL ? null : ByteBuffer.allocate(grains * GRAIN_BYTES);
    }
    Arrays.fill(lent, start, start + grains, true);
    ByteBuffer view = arena.duplicate();
    view.limit((start + grains) * GRAIN_BYTES).position(start * GRAIN_BYTES);
    return view.slice();
  }
}

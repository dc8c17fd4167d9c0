package org.doubler.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;
import org.doubler.model.Plan;
import org.doubler.model.Step;

/** Any places and losses, straight to the library. It must not panic, or fail its own proof. */
public final class PlannerTarget extends Target {
  private static final String[] CODES = {
    "XOR(3,2,3)",
    "RS(9,6,9)",
    "RS(14,10,7)",
    "DRC(6,4,3)",
    "DRC(9,6,3)",
    "DRC(9,5,3)",
    "DRC(12,9,4)",
    "DRC(8,4,4)",
    "DRC(8,3,4)",
    "MSR(6,4,3)",
    "MSR(6,3,3)"
  };

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int index = 0; index < CODES.length; index++) {
      Code code = Code.named(CODES[index]);
      seeds.add(
          Inputs.ofKind(
              index,
              out -> {
                // The method, the target's rack, the rotation, and the places.
                out.write(new byte[] {0, 0, 0, (byte) code.n(), -1});
                for (int block = 1; block < code.n(); block++) {
                  out.writeByte(2 * code.rackOf(block) + 1);
                }
                // The blocks wanted, and where they are to go.
                out.write(new byte[] {1, 0, 2, 0, 1});
              }));
    }
    return seeds;
  }

  @Override
  public int quickRounds() {
    return 1000;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    try {
      Fields.decode(input, PlannerTarget::plan);
    } catch (IllegalArgumentException refused) {
      throw new IOException(refused);
    }
  }

  @SuppressWarnings("EnumOrdinal") // Any method will do.
  private static Plan plan(DataInputStream in) throws IOException {
    String code = Code.named(CODES[in.readUnsignedByte() % CODES.length]).name();
    Method method = Method.values()[in.readUnsignedByte() % Method.values().length];
    int rack = in.readByte();
    long rotation = in.readByte();
    int[] places = readList(in);
    int[] wanted = readList(in);
    int[] targets = readList(in);
    // Fingerprints of zeros fit any code, and the rotation spoils one.
    long[] fingerprints = new long[places.length * Code.named(code).subBlocks()];
    Arrays.fill(fingerprints, 0, Math.min(1, fingerprints.length), rotation);
    assertTrue(Native.judge(code, places, fingerprints).length > 0);
    Plan plan =
        Native.read(
            Native.plan(code, places, wanted, rack, rotation, method.toString()), Plan::readFrom);
    assertArrayEquals(wanted, plan.wanted());
    for (Step run : plan.runs()) {
      assertTrue(run.allInputs().allMatch(input -> places[input.block()] >= 0), "it reads a loss");
    }
    List<int[]> shares =
        Native.read(
            Native.shareAmong(code, places, targets),
            lists -> Fields.readList(lists, Fields::readNumbers));
    assertEquals(
        targets.length / 2, shares.stream().flatMapToInt(Arrays::stream).distinct().count());
    return plan;
  }

  private static int[] readList(DataInputStream in) throws IOException {
    int[] numbers = new int[in.readUnsignedByte()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = in.readByte();
    }
    return numbers;
  }
}

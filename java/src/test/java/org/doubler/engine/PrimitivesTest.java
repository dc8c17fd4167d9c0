package org.doubler.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.doubler.model.Place;
import org.junit.jupiter.api.Test;

class PrimitivesTest {
  private static final int SUB_STRIP_BYTES = 4099;

  private final Code code = Code.named("DRC(12,8,4)");
  private final Random random = new Random(1);

  private ByteBuffer[] randomBlocks(int count) {
    ByteBuffer[] blocks = new ByteBuffer[count];
    byte[] bytes = new byte[100 * code.subBlocks() * SUB_STRIP_BYTES];
    for (int i = 0; i < count; i++) {
      random.nextBytes(bytes);
      blocks[i] = ByteBuffer.allocateDirect(bytes.length).put(bytes);
      blocks[i].flip();
    }
    return blocks;
  }

  @Test
  void eachMethodHasItsOwnPlan() throws UnrecoverableException {
    List<Place> places = code.placesWithout(Collections.singleton(0));
    Method[] methods = {Method.AUTO, Method.SUMS, Method.DIRECT};
    double[] blocks = new double[methods.length];
    for (int i = 0; i < blocks.length; i++) {
      blocks[i] = code.plan(places, new int[] {0}, "0", 0, methods[i]).crossRackBlocks();
    }
    assertArrayEquals(new double[] {1.5, 2, 6}, blocks);
    assertEquals(1.5, code.plan(places, new int[] {0}, "0", 0).crossRackBlocks());
  }

  @Test
  void parallelStripsGiveTheSameBytes() {
    ByteBuffer[] data = randomBlocks(8);
    ByteBuffer[] serial = randomBlocks(4);
    ByteBuffer[] parallel = randomBlocks(4);
    code.encoder().apply(data, serial, SUB_STRIP_BYTES);
    code.encoder().inParallel().apply(data, parallel, SUB_STRIP_BYTES);
    assertEquals(Arrays.asList(serial), Arrays.asList(parallel));
  }
}

package org.doubler.hadoop;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class CoderInterfaceTest {
  interface FutureEncoder {
    void encode(ByteBuffer[] inputs, ByteBuffer[] outputs);

    void encode(List<ByteBuffer> inputs, List<ByteBuffer> outputs);
  }

  @Test
  void aWayInThatWeDoNotOverrideIsNoticed() {
    assertTrue(CoderInterface.isAsExpected());
    assertFalse(CoderInterface.hasOnlyKnownWaysIn(FutureEncoder.class, 2));
  }
}

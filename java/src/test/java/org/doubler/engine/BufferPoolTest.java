package org.doubler.engine;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class BufferPoolTest {
  @Test
  void theCapIsTheLastOptionOrElseTheHeap() {
    String option = "-XX:MaxDirectMemorySize=";
    assertEquals(7, DirectMemory.capBytes(asList("-Xmx1g"), 7));
    assertEquals(7, DirectMemory.capBytes(asList(option + "0"), 7));
    assertEquals(4096, DirectMemory.capBytes(asList(option + "4096"), 7));
    assertEquals(64 << 20, DirectMemory.capBytes(asList(option + "1k", option + "64m"), 7));
    assertEquals(3L << 30, DirectMemory.capBytes(asList(option + "3G"), 7));
  }

  @Test
  void whatFailsOrIsGivenBackIsNotCountedAsLent() throws IOException {
    long before = BufferPool.lentBytes();
    ByteBuffer buffer = BufferPool.spare(1);
    assertEquals(before + buffer.capacity(), BufferPool.lentBytes());
    BufferPool.giveBack(buffer);
    // Rounded up, it is too long for any buffer.
    assertThrows(RuntimeException.class, () -> BufferPool.take(Integer.MAX_VALUE));
    assertThrows(RuntimeException.class, () -> BufferPool.takeRegardless(Integer.MAX_VALUE));
    assertEquals(before, BufferPool.lentBytes());
  }
}

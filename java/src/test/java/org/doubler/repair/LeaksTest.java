package org.doubler.repair;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.erasurecode.CodecUtil;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;
import org.doubler.engine.BufferPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** 100,000 cycles of opening, reading and closing, of each thing that a degraded read opens. */
class LeaksTest {
  private static final int CYCLES = 100_000;
  private static final int BYTES = 512;

  /** Other tests' threads may still be at work in this JVM. A leak would take thousands. */
  private static final int SLACK = 100;

  private static void assertFlat(Executable cycle) throws Throwable {
    cycle.execute();
    long descriptors = descriptors();
    long buffers = directBuffers();
    long lentBytes = BufferPool.lentBytes();

    for (int done = 1; done <= CYCLES; done++) {
      cycle.execute();
      // Often, since a collection would free what had only been dropped.
      if (done % 500 == 0) {
        assertTrue(descriptors() < descriptors + SLACK, "descriptors after " + done);
        assertTrue(directBuffers() < buffers + SLACK, "direct buffers after " + done);
        assertTrue(BufferPool.lentBytes() < lentBytes + (SLACK << 16), "lent bytes after " + done);
      }
    }
  }

  private static long descriptors() {
    return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
        .getOpenFileDescriptorCount();
  }

  private static long directBuffers() {
    return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
        .mapToLong(BufferPoolMXBean::getCount)
        .sum();
  }

  @Test
  void codersLeaveNothingAndCannotBeUsedOnceReleased() throws Throwable {
    Configuration conf = new Configuration(false);
    conf.addResource(new Path("../hadoop-conf/core-site.xml"));
    ErasureCoderOptions options = new ErasureCoderOptions(2, 1);
    byte[][] data = new byte[2][BYTES];
    new Random(1).nextBytes(data[0]);
    byte[][] parity = new byte[1][BYTES];
    byte[][] survivors = {null, data[1], parity[0]};
    int[] erased = {0};
    RawErasureEncoder[] encoder = {null};
    RawErasureDecoder[] decoder = {null};

    assertFlat(
        () -> {
          byte[][] rebuilt = new byte[1][BYTES];
          encoder[0] = CodecUtil.createRawEncoder(conf, "rs", options);
          decoder[0] = CodecUtil.createRawDecoder(conf, "rs", options);
          encoder[0].encode(data, parity);
          decoder[0].decode(survivors, erased, rebuilt);
          encoder[0].release();
          decoder[0].release();
          assertArrayEquals(data[0], rebuilt[0]);
        });

    assertTrue(decoder[0].getClass().getName().startsWith("org.doubler."));
    assertThrows(IOException.class, () -> encoder[0].encode(data, parity));
    assertThrows(IOException.class, () -> decoder[0].decode(survivors, erased, parity));
  }

  /** Of every hundred, one asks relayers over sockets, and the rest read their helpers directly. */
  @Test
  void degradedReadsLeaveNothing() throws Throwable {
    try (FakeCluster layered = new FakeCluster("RS(6,4,3)", BYTES, BYTES, BYTES, BYTES, BYTES);
        FakeCluster flat = new FakeCluster("RS(3,2,3)", BYTES, BYTES, BYTES)) {
      MissingAgents missingAgents = new MissingAgents(() -> 0);
      AtomicLong cycles = new AtomicLong();
      AtomicLong bytesRead = new AtomicLong();

      assertFlat(
          () -> {
            FakeCluster cluster = cycles.getAndIncrement() % 100 == 0 ? layered : flat;
            new Rebuild(
                    cluster.target(), cluster.rackOf(0), cluster.without(0), missingAgents, 60_000)
                .run(
                    new int[] {0},
                    0,
                    BYTES,
                    (block, offset, bytes) -> {
                      assertEquals(ByteBuffer.wrap(cluster.blocks[0]), bytes);
                      bytesRead.addAndGet(bytes.remaining());
                    },
                    cluster.meter);
          });

      assertEquals(cycles.get() * BYTES, bytesRead.get());
      assertTrue(layered.connections.get() > 0);
    }
  }
}

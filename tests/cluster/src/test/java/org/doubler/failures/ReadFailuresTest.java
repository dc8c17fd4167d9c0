package org.doubler.failures;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.engine.BufferPool;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.operations.BothLayouts;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The scenarios of docs/known-failures.md that concern degraded reads, in both layouts. */
@Tag("slow")
class ReadFailuresTest extends BothLayouts {
  /** Where the first group, or the first stripe, ends. */
  private static final int EDGE = 6 * BLOCK;

  private static final int CYCLES = Integer.getInteger("leaks.cycles", 500);

  private final Content striped;
  private final Content cold;

  ReadFailuresTest() throws IOException {
    super(Lab.racks(3, 4), 6, 3);
    striped = striped(2);
    cold = encoded(2);
  }

  /** The files stay, as no test changes them. */
  @AfterEach
  @Override
  protected void reset() throws IOException {
    lab.network().releaseFaults();
    lab.restart(lab.nodes().stream().filter(node -> !node.isRunning()).collect(toList()));
    awaitSettled();
  }

  private Content file(boolean isStriped) {
    return isStriped ? striped : cold;
  }

  private Node firstHolder(boolean isStriped) throws IOException {
    return isStriped ? group().replica(0).node() : raid.blocks(cold.path()).get(0).replica().node();
  }

  private Fault cutOff(Node node, long afterBytes) {
    return lab.network().cut((from, to) -> from.equals(node.host()), afterBytes);
  }

  private void assertAgentsServedSince(Counters before, boolean isStriped) throws IOException {
    assertTrue(countSince(before, isStriped ? "StepsServed" : "RaidDegradedReads") > 0);
  }

  /** Every pair of nodes makes every pair of losses, on either side of the edge. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyPairOfLossesIsReadThroughAcrossAStripesEdge(boolean isStriped) throws IOException {
    // Each block of both stripes, or each cell of both rows, is read at least in part.
    int reach = isStriped ? 6 * CELL : EDGE;
    Counters before = lab.agentCounters();
    List<Node> nodes = lab.nodes();
    for (int one = 0; one < nodes.size(); one++) {
      for (int other = 0; other < one; other++) {
        cutOff(nodes.get(one), 0);
        cutOff(nodes.get(other), 0);
        try (FileSystem reader = lab.client().connect()) {
          file(isStriped).verifyRange(reader, EDGE - reach + 1, 2 * reach - 2);
          file(isStriped).verifyRange(reader, EDGE - 100, 200);
        }
        lab.network().releaseFaults();
      }
    }
    assertAgentsServedSince(before, isStriped);
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void aHolderIsCutOffInMidReadIntoASlicedBufferAtAnOffset(boolean isStriped, boolean direct)
      throws IOException {
    Content file = file(isStriped);
    Node holder = firstHolder(isStriped);
    int length = isStriped ? CELL - 9 : BLOCK + 9;
    for (boolean positioned : new boolean[] {true, false}) {
      ByteBuffer whole =
          direct ? ByteBuffer.allocateDirect(length + 20) : ByteBuffer.allocate(length + 20);
      whole.position(7);
      ByteBuffer slice = whole.slice();
      slice.position(3).limit(3 + length);

      try (Fault cut = cutOff(holder, length / 2);
          FileSystem reader = lab.client().connect();
          FSDataInputStream in = reader.open(new Path(file.path()))) {
        if (positioned) {
          in.readFully(5, slice);
        } else {
          in.seek(5);
          while (slice.hasRemaining()) {
            assertTrue(in.read(slice) > 0);
          }
        }
        assertTrue(cut.hasStruck());
      }

      byte[] expected = new byte[length + 20];
      System.arraycopy(file.bytes(5, length), 0, expected, 10, length);
      whole.clear();
      assertEquals(ByteBuffer.wrap(expected), whole);
    }
  }

  /** The client and all DataNodes are in this JVM, so the counts cover both ends. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void cyclesOfOpenDegradedReadAndCloseLeaveDescriptorsAndBuffersFlat(boolean isStriped)
      throws IOException {
    Content file = file(isStriped);
    // A striped read is left to Hadoop as long as the node accepts connections.
    lab.kill(firstHolder(isStriped));
    FileSystem reader = lab.client().connect();
    Counters before = lab.agentCounters();
    for (int cycle = 0; cycle < 50; cycle++) {
      file.verifyRange(reader, cycle, CELL / 2);
    }
    long descriptors = descriptors();
    long buffers = directBuffers();
    long lentBytes = BufferPool.lentBytes();

    // Held, so that the garbage collector frees nothing for the streams.
    List<FSDataInputStream> closed = new ArrayList<>();
    byte[] read = new byte[CELL / 2];
    while (closed.size() < CYCLES) {
      try (FSDataInputStream in = reader.open(new Path(file.path()))) {
        if (closed.size() % 2 == 0) {
          in.readFully(1, read);
        } else {
          in.seek(1);
          in.readFully(read);
        }
        file.verify(1, read);
        closed.add(in);
      }
    }

    assertAgentsServedSince(before, isStriped);
    Await.untilClear(
        "descriptors and buffers to be as before",
        () -> {
          long moreDescriptors = descriptors() - descriptors;
          long moreBuffers = directBuffers() - buffers;
          return moreDescriptors < 100 && moreBuffers < 100
              ? Optional.empty()
              : Optional.of("there are " + moreDescriptors + " and " + moreBuffers + " more");
        });
    Await.until("every buffer to be given back", () -> BufferPool.lentBytes() <= lentBytes);
    assertThrows(IOException.class, closed.get(0)::read);
    assertThrows(IOException.class, () -> closed.get(1).readFully(0, read));
  }

  private static long descriptors() {
    return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
        .getOpenFileDescriptorCount();
  }

  private static long directBuffers() {
    // Hadoop leaves some of its own to the collector.
    System.gc();
    return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
        .mapToLong(BufferPoolMXBean::getCount)
        .sum();
  }
}

package org.doubler.wire;

import static java.util.Collections.nCopies;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.hdfs.protocol.datatransfer.PacketHeader;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.model.Fields;
import org.doubler.model.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** What a message can make its receiver spend. */
class MessageLimitsTest {
  private final AtomicLong clockMillis = new AtomicLong();
  private final Reception reception = new Reception(64 << 20, 1000, clockMillis::get);

  private static void assertRefused(String reason, Executable reading) {
    String message = assertThrows(IOException.class, reading).getMessage();
    assertTrue(message != null && message.contains(reason), message);
  }

  private static Frames begun(InputStream in) throws IOException {
    Frames frames = new Frames(in, new ByteArrayOutputStream());
    frames.next();
    return frames;
  }

  private static InputStream frameOf(byte[] payload) {
    return new ByteArrayInputStream(RequestTarget.frame(Protocol.STEP, payload));
  }

  @Test
  void aMessageOfAnyAllowedSizeArrivesWhole() throws IOException {
    for (int bytes : new int[] {0, 16_383, 16_384, 16_385, 65_537, 999_999, 4 << 20}) {
      byte[] payload = new byte[bytes];
      new Random(bytes).nextBytes(payload);
      assertArrayEquals(payload, begun(frameOf(payload)).receive());
    }
  }

  @Test
  void anAnswerHasFarLessRoomThanARequest() throws IOException {
    byte[] fault = RequestTarget.frame(Protocol.FAULT, new byte[65_537]);
    assertRefused("the limit is 65536", begun(new ByteArrayInputStream(fault))::receive);
  }

  @Test
  void largeRequestsShareOneRoomAndSmallOnesNeedNone() throws IOException {
    Frames large = begun(frameOf(new byte[Reception.SMALL_REQUEST_BYTES + 1]));
    Closeable all = reception.makeRoom(begun(frameOf(new byte[Protocol.MAX_MESSAGE_BYTES])));
    assertRefused("4 MiB of large requests", () -> reception.makeRoom(large).close());
    reception.makeRoom(begun(frameOf(new byte[Reception.SMALL_REQUEST_BYTES]))).close();
    all.close();
    reception.makeRoom(large).close();
  }

  @Test
  void aRefusedRequestIsReadToItsEndAndNoFurther() throws IOException {
    byte[] frame = RequestTarget.frame(Protocol.STEP, new byte[100_000]);
    InputStream in =
        new ByteArrayInputStream(ByteBuffer.allocate(frame.length + 3).put(frame).array());
    begun(in).discardUnread();
    assertEquals(3, in.available());
  }

  @Test
  void aRequestThatTricklesRunsOutOfTime() throws IOException {
    InputStream trickle =
        new ByteArrayInputStream(RequestTarget.frame(Protocol.STEP, new byte[100])) {
          @Override
          public synchronized int read(byte[] buffer, int offset, int length) {
            clockMillis.addAndGet(100);
            return super.read(buffer, offset, 1);
          }
        };
    assertRefused("took over 1000 ms", begun(reception.timed(trickle))::receive);
    assertEquals(1100, clockMillis.get());
  }

  @Test
  void aPacketGetsNoMemoryForMillionsOfChecksums() {
    int dataBytes = 16 << 20;
    byte[] header = new PacketHeader(4 + 5 * dataBytes, 0, 0, false, dataBytes, false).getBytes();
    DataChecksum bytewise = DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 1);
    assertRefused(
        "bytes of checksums", new Packets(new ByteArrayInputStream(header), bytewise, 0)::hasNext);
  }

  @Test
  void aPlanOrAStripeOfThousandsIsRefusedBeforeItIsBuilt() {
    Fields.Writable read = out -> out.write(new byte[] {0, 1, 0, 0, 1, 0, 0});
    byte[] plan = Fields.encode(out -> Fields.writeList(out, nCopies(60_000, read)));
    assertRefused("over 510 inputs", () -> Fields.decode(plan, Step::readFrom));

    Stripe stripe =
        new Stripe(1, "RS(3,2,3)", 1, new long[3], nCopies(5000, RequestTarget.replica(1)));
    assertRefused("5000 replicas", () -> Fields.decode(Fields.encode(stripe), Stripe::readFrom));
  }

  @Test
  void aStepWithoutInputsIsRefused() {
    byte[] request =
        Fields.encode(
            out -> {
              out.writeShort(1);
              // No inputs, and a matrix of one empty row.
              out.write(new byte[] {0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0});
              Fields.writeList(out, nCopies(1, RequestTarget.replica(1)));
              new Window(0, 1, 1, 1).writeTo(out);
              out.writeInt(1000);
            });
    assertRefused("no inputs", () -> Fields.decode(request, StepRequest::readFrom));
  }
}
